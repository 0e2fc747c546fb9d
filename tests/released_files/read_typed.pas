program typed(output);
type part = record number: integer; weight: real; code: char; sold: boolean end;
var parts: file of part; letters: file of char; lines: text;
    p: part; c: char; i: integer;
begin
  reset(parts, 'parts.dat');
  i := 0;
  while not eof(parts) do begin
    read(parts, p); i := i + 1;
    if p.number <> 0 then writeln(p.number:5, p.weight:5:2, p.code:2, p.sold)
  end;
  writeln(i:1);
  reset(letters, 'letters.dat');
  for i := 1 to 2 do begin read(letters, c); write(c) end;
  reset(lines, 'lines.txt');
  while not eoln(lines) do begin read(lines, c); write(c) end;
  writeln
end.
