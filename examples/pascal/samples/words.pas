{ Counts how often each word of the input occurs, in a binary search tree. }
program Words(input, output);

const
  Longest = 16;

type
  Word = packed array [1..Longest] of char;
  Link = ^Entry;
  Entry = record
    key: Word;
    count: integer;
    before, after: Link
  end;

var
  root: Link;
  current: Word;

function IsLetter(c: char): Boolean;
begin
  IsLetter := c in ['a'..'z', 'A'..'Z']
end;

function Lower(c: char): char;
begin
  if c in ['A'..'Z'] then
    Lower := chr(ord(c) - ord('A') + ord('a'))
  else
    Lower := c
end;

procedure ReadWord(var w: Word);
var
  length, i: integer;
begin
  length := 0;
  repeat
    if length < Longest then
    begin
      length := length + 1;
      w[length] := Lower(input^)
    end;
    get(input)
  until not IsLetter(input^);
  for i := length + 1 to Longest do
    w[i] := ' '
end;

procedure Add(var tree: Link; w: Word);
begin
  if tree = nil then
  begin
    new(tree);
    with tree^ do
    begin
      key := w;
      count := 1;
      before := nil;
      after := nil
    end
  end
  else if w < tree^.key then
    Add(tree^.before, w)
  else if w > tree^.key then
    Add(tree^.after, w)
  else
    tree^.count := tree^.count + 1
end;

procedure InOrder(tree: Link; procedure visit(var e: Entry));
begin
  if tree <> nil then
  begin
    InOrder(tree^.before, visit);
    visit(tree^);
    InOrder(tree^.after, visit)
  end
end;

procedure Show(var e: Entry);
begin
  writeln(e.key, e.count:6)
end;

begin
  root := nil;
  while not eof do
    if IsLetter(input^) then
    begin
      ReadWord(current);
      Add(root, current)
    end
    else
      get(input);
  InOrder(root, Show)
end.
