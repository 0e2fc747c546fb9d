program typed(output);
type part = record number: integer; weight: real; code: char; sold: boolean end;
var parts: file of part; letters: file of char; lines: text;
    p: part; c: char; i: integer;
begin
  rewrite(parts, 'parts.dat');
  for i := 1 to 3 do begin
    p.number := -1000 * i; p.weight := i / 4; p.code := chr(64 + i); p.sold := odd(i);
    write(parts, p)
  end;
  rewrite(letters, 'letters.dat'); write(letters, 'o', 'k');
  rewrite(lines, 'lines.txt'); writeln(lines, 'på', 12:3)
end.
