"""What a program prints stays text in a notebook."""

import re

import fanfold


def test_dollar_signs_lie_where_mathjax_does_not_look():
    line = "COST $ 12.50  PRICE $ 13.75"
    html = fanfold.run(fanfold.Deck.from_text(f"begin writeln('{line}') end."))._repr_html_()
    classes, body = re.fullmatch(
        r'(?s)<style>.*</style><div class="(.*?)">(.*)</div>', html
    ).groups()
    assert {"tex2jax_ignore", "mathjax_ignore"} <= set(classes.split())
    assert line in body
