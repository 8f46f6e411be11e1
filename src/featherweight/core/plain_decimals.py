"""Text that holds numbers other than 0, each as `format_number` writes it, with one space between them."""

import re

_NUMBER = r"-?+(?:[1-9][0-9]{0,63}+|0(?=\.))(?>\.[0-9]{1,64}+(?<!0))?+"
is_plain = re.compile(rf"{_NUMBER}(?> {_NUMBER})*+").fullmatch
