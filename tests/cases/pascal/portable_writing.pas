{ The output is that of fpc -Miso. }
program writing(input, output);
var x, y: real; i, width, places: integer; s: packed array[1..5] of char;
begin
  s := 'hello'; i := -7;
  writeln('[', 42, '][', 42:0, '][', true, '][', true:2, '][', false:7, '][', maxint, ']');
  writeln('[', 'a':3, '][', s:3, '][', s:7, '][', 'abc':2, '][', i mod 3:1, '][', i div 2:1, ']');
  while not eof do begin
    readln(x, y, width, places);
    x := x / y;
    writeln(x, '|', x:width, '|', -x:width:places, '|', round(x):1)
  end
end.
