program Screen;
{$I-,R+}
uses Crt, Dos;

label 10, Done;

const
  Return = ^M;
  Origin: record X, Y: Byte end = (X: 1; Y: 1);
  Masks: array[0..1, 0..1] of Byte = (($01, $02), ($04, (1 + 1) * 4));

type
  PWindow = ^TWindow;
  TWindow = object
    Title: string[40];
    constructor Init(const ATitle: string);
    procedure Draw; virtual;
  private
    Class, Try: Integer;
  end;

var
  Shift: Byte absolute $40:$17;
  Data: file;

procedure Quiet; inline($FA/$90);

function Twice(N: Word): Word; assembler;
asm
  mov ax, N  { the end of it }
  jmp @end
@end:
  shl ax, 1
end;

constructor TWindow.Init;
begin
  inherited Init;
  inline($B8/>Shift);
end;

begin
  10: case ReadKey of
    ^A..^Z, #27: goto Done;
    'a': Mem[$B800:0] := Shift shl 1 xor 7
  else
    Write('Größe'#13#10, 1.5:4:1)
  end;
Done:
end.
