-- Functions, calls with defaults, and a procedure that is announced before its body.
procedure Show (Label : String; Value : Float := 0.0);

function Area (Width, Height : Float) return Float is
begin
    return Width * Height;
end Area;

procedure Main is
    Count : Integer := 1_000;
    Total : Float;
    Large : Boolean;
begin
    Total := Float (Count) * Area (2.5, 4.0);
    Large := Total >= 1.0e4;
    Show ("Total" & ':', -Total);
    Show ("Done");
end Main;

procedure Show (Label : String; Value : Float := 0.0) is
begin
    null;
end Show;
