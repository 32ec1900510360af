{ Prints the primes below a limit, ten to a line, by the sieve of Eratosthenes. }
program Primes(output);

const
  Limit = 250;
  PerLine = 10;

var
  candidates: set of 2..Limit;
  n, multiple, printed: integer;

begin
  candidates := [2..Limit];
  printed := 0;
  for n := 2 to Limit do
    if n in candidates then
    begin
      write(n:5);
      printed := printed + 1;
      if printed mod PerLine = 0 then
        writeln;
      multiple := n * n;
      while multiple <= Limit do
      begin
        candidates := candidates - [multiple];
        multiple := multiple + n
      end
    end;
  if printed mod PerLine <> 0 then
    writeln
end.
