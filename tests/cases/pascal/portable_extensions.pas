{ The output is that of fpc -Miso. A comment goes on past */ here. }
program extensions(output);
type small_set = set of 0..47; link = ^cell; cell = record key: integer; next: link end;
var table: array[1..100000] of integer; i, n_found: integer; s: small_set; p, q: link;
begin
  for i := 99990 to 100000 do table[i] := i * 7;
  writeln(table[100000], table[99990] mod 1000);
  n_found := 0;
  for i := maxint - 2 to maxint do n_found := n_found + 1;
  writeln(n_found:1);
  for i := 1 to 3 do
    case i of
      1: if i > 5 then write('never');
      else write(i:2); write('!')
    end;
  case n_found of 1: write(' one') else write(' many') end;
  i := 47; s := [i, 3]; writeln(47 in s);
  p := nil;
  for i := 1 to 3 do begin new(q); q^.key := i; q^.next := p; p := q end;
  writeln(p^.next^.key:1); flush(output);
  halt;
  writeln('not reached')
end.
