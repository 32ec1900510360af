{ Variant records, a conformant array, a forward declaration and a label. }
program Shapes(output);

label 99;

const
  Pi = 3.14159265;
  Count = 3;

type
  Kind = (Circle, Rectangle, Point);
  Shape = record
    name: packed array [1..6] of char;
    case form: Kind of
      Circle: (radius: real);
      Rectangle: (width, height: real);
      Point: ()
  end;

var
  all: array [1..Count] of Shape;
  i: integer;

function Area(s: Shape): real; forward;

function Total(var list: array [first..last: integer] of Shape): real;
var
  i: integer;
  sum: real;
begin
  sum := 0;
  for i := first to last do
    sum := sum + Area(list[i]);
  Total := sum
end;

function Area;
begin
  case s.form of
    Circle: Area := Pi * sqr(s.radius);
    Rectangle: Area := s.width * s.height;
    Point: Area := 0
  end
end;

begin
  with all[1] do
  begin
    name := 'wheel ';
    form := Circle;
    radius := 1.5
  end;
  with all[2] do
  begin
    name := 'window';
    form := Rectangle;
    width := 2;
    height := 1.25e0
  end;
  all[3].name := 'nail  ';
  all[3].form := Point;
  for i := 1 to Count do
  begin
    if Area(all[i]) < 0 then
      goto 99;
    writeln(all[i].name, Area(all[i]):10:3)
  end;
  writeln('total ', Total(all):10:3);
99:
end.
