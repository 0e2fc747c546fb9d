{$X+}
{ The output is V1.2's. }
var x: real;
begin
  x := 1 / 3;
  writeln(x, x:20, x:19:15);
  writeln(sqrt(2.0):1:14, 123456789.123456789:20:6, 0.1:20:17)
end.
