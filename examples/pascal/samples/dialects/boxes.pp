unit Boxes;
{$mode objfpc}{$H+}{$macro on}
{$define callconv := cdecl}
{ Comments { nest } here. }

interface

type
  generic TBox<T> = class
    Value: T;
    generic function Map<U>(constref Item: U): U;
  end;
  TCharBox = specialize TBox<Char>;
  TCallback = procedure(Data: Pointer); callconv;

const
  Nothing: specialize TBox<Char>=nil;
  Built = {$i %DATE%};

var
  Environ: PPChar; cvar; external;

operator ** (A, B: TCharBox) R: TCharBox;

implementation

operator ** (A, B: TCharBox) R: TCharBox; [public, alias: 'box_power'];
begin
  R := specialize TBox<Char>.Create;
  case A.Value of
    'a'..'z': Count += &17;
    otherwise Count -= %101
  end;
end;

initialization
  {$if sizeof(Pointer) = 8} Count := 0 {$else} this isn't Pascal
  {$endif}
finalization
end.
