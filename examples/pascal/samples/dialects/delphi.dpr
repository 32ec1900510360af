program Samples.Modern;

{$APPTYPE CONSOLE}

uses
  System.SysUtils, System.Generics.Collections, Shop.Orders in 'lib\Shop.Orders.pas';

const
  Million = 1_000_000;
  Banner = '''
    It's "quoted" { and no comment }
    ''';

type
  TFilter<T> = reference to function(const Item: T): Boolean;
  TOrderClass = class of TOrder;
  TCyrillic = type AnsiString(1251);

  IStore<T: class, constructor> = interface(IInterface)
    ['{0B1D6A52-6F0E-4C57-9C1B-7A3E5D2F8C40}']
    function Find(const Key: string): T;
    property Items[const Key: string]: T read Find; default;
  end;

  [Table('orders'), Audited]
  TOrder = class sealed(TInterfacedObject, IStore<TOrder>)
  strict private
    [Weak] FOwner: TObject;
    class var FCount: Integer;
    const Limit = 10;
    type TLines = TList<TPair<string, Integer>>;
  public
    class constructor Create;
    function IStore<TOrder>.Find = Lookup;
    [Route('/total')]
    function Total<T>([Body] const [Ref] Rate: T; out Tax: Currency): T; overload; virtual; abstract;
    procedure Paint(var Message: TMessage); message WM_USER + 1;
    property &Type: Integer index 2 read Get write Put stored False default 0;
  end;

  TGröße = record
    Breite, Höhe: Double;
    class operator Add(const A, B: TGröße): TGröße;
    class operator Initialize(out Dest: TGröße);
  end align 16;

  TWordHelper = record helper for Word
    function Twice: Word; inline;
  end;

function Beep(Kind: Cardinal): LongBool; stdcall; external 'user32.dll' name 'MessageBeep' delayed;

class operator TGröße.Add(const A, B: TGröße): TGröße;
begin
  Result.Breite := A.Breite + B.Breite;
end;

begin
  var Orders := TObjectList<TOrder>.Create(True);
  const Least: Integer = %101;
  try
    for var Order: TOrder in Orders do
      if (Order is not TOrder) or (Order.Type not in [1..3]) then
        raise EInvalidOp.Create('odd') at ReturnAddress;
    Orders.Sort(TComparer<TOrder>.Construct(
      function(const A, B: TOrder): Integer
      begin
        Result := if A.Count < B.Count then -1 else 1;
      end));
    for var I := 1 to 3 do Writeln(I.ToString, 5.ToString, ^M^J);
    Excel.Open(FileName := 'a.xls');
  except
    on E: System.SysUtils.Exception do Writeln(E.Message);
  else
    raise;
  end;
end.
