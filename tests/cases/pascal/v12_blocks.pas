{ The output is V1.2's. }
type small = array[1..150] of integer; large = array[1..300] of integer;
var f: file of small; h: file of large; g: file of integer; i, n: integer;
begin
  rewrite(f, 'A.DAT');
  for i := 1 to 5 do begin f^[1] := i; put(f) end;
  close(f);
  reset(f, 'A', 'DAT', n); write(n);
  while not eof(f) do begin write(f^[1]); get(f) end;
  writeln; close(f);
  rewrite(h, 'B.DAT');
  for i := 1 to 5 do begin h^[1] := i; put(h) end;
  close(h);
  reset(h, 'B', 'DAT', n); write(n);
  while not eof(h) do begin write(h^[1]); get(h) end;
  writeln; close(h);
  rewrite(g, 'C.DAT/SEEK/SIZE:2'); write(eof(g));
  seek(g, 300); write(eof(g)); g^ := 5; put(g);
  seek(g, 512); write(eof(g));
  seek(g, 513); writeln(eof(g));
  seek(g, 2); g^ := 9; put(g); close(g);
  reset(g, 'C/SEEK', 'DAT', n); get(g); write(n, g^);
  seek(g, 300); writeln(g^); close(g)
end.
