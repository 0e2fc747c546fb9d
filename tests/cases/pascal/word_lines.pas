{ The output is V1.1G's. }
var f: text; s: array[1..4] of char; g: file of integer; i: integer;
begin
  rewrite(f, 'A.TXT');
  writeln(f, 'ab'); writeln(f); writeln(f, 'cd  '); writeln(f, '   '); writeln(f, 'efghij,,k');
  close(f);
  reset(f, 'A.TXT');
  while not eof(f) do begin readln(f, s); write('[', s, ']') end;
  writeln; close(f);
  reset(f, 'A.TXT');
  for i := 1 to 6 do begin read(f, s); write('[', s, ']') end;
  writeln; close(f);
  rewrite(g, 'C.DAT');
  for i := 1 to 3 do begin g^ := i; put(g) end;
  close(g);
  reset(g, 'C.DAT'); g^ := 77; put(g); writeln(g^)
end.
