{ Little but pointers: search trees of random keys, built, walked and given back. }
program trees(input, output);
type link = ^node;
     node = record key: integer; left, right: link end;
var root: link; seed, check, pass, passes, i: integer;

procedure insert(var tree: link; key: integer);
var at, above, fresh: link;
begin
  new(fresh); fresh^.key := key; fresh^.left := nil; fresh^.right := nil;
  at := tree; above := nil;
  while at <> nil do begin
    above := at;
    if key < at^.key then at := at^.left else at := at^.right
  end;
  if above = nil then tree := fresh
  else if key < above^.key then above^.left := fresh
  else above^.right := fresh
end;

procedure fell(tree: link);
begin
  if tree <> nil then begin
    fell(tree^.left);
    check := (check * 3 + tree^.key) mod 1001;
    fell(tree^.right);
    dispose(tree)
  end
end;

begin
  read(passes); seed := 1; check := 0;
  for pass := 1 to passes do begin
    root := nil;
    for i := 1 to 2000 do begin
      seed := (seed * 7 + 3) mod 4099;
      insert(root, seed)
    end;
    fell(root)
  end;
  writeln(check:6)
end.
