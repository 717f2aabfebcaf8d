"""Names of colours in the site's languages, so that "yellow" finds what an owner calls "gul"."""

import re
from functools import lru_cache

# As `fold` leaves them: English, Portuguese, Swedish, French and Dutch, in their usual forms.
_NAMES = {
    "white": "white|branco branca brancos brancas|vit vitt vita|blanc blanche blancs blanches"
    "|wit witte",
    "black": "black|preto preta pretos pretas negro negra|svart svarta|noir noire noirs noires"
    "|zwart zwarte",
    "red": "red maroon burgundy|vermelho vermelha vermelhos vermelhas encarnado encarnada grena"
    "|rod rott roda|rouge rouges bordeaux|rood rode",
    "yellow": "yellow|amarelo amarela amarelos amarelas|gul gult gula|jaune jaunes|geel gele",
    "blue": "blue navy|azul azuis|bla blatt blaa|bleu bleue bleus bleues|blauw blauwe",
    "green": "green|verde verdes|gron gront grona|vert verte verts vertes|groen groene",
    "orange": "orange|laranja laranjas alaranjado|orange orangea brandgul|orange oranges|oranje",
    "grey": "grey gray|cinzento cinzenta cinzentos cinzentas cinza|gra gratt graa"
    "|gris grise grises|grijs grijze",
    "silver": "silver|prata prateado prateada|silver silvrig|argent argente argentee"
    "|zilver zilveren",
    "gold": "gold golden|ouro dourado dourada|guld gyllene|dore doree|goud gouden",
    "brown": "brown|castanho castanha castanhos castanhas|brun brunt bruna|brun brune marron"
    "|bruin bruine",
    "purple": "purple violet|roxo roxa violeta|lila violett|violet violette mauve|paars paarse",
    "pink": "pink|rosa|rosa|rose roses|roze",
    "beige": "beige cream|bege creme|beige|beige creme|beige",
}
_COLOUR_OF = {word: colour for colour, names in _NAMES.items() for word in re.split("[ |]", names)}
# Swedish and Dutch join words: "ljusblå", "rödvit", "donkergroen", "geelkleurig".
_SHADES = "ljus mork klar marin himmels vin knall licht donker fel marine fargad fargat kleurig"
_PART = "|".join(sorted([*_COLOUR_OF, *_SHADES.split()], key=len, reverse=True))


@lru_cache(maxsize=1024)
def colours_in(word: str) -> tuple[str, ...]:
    """The colours that a folded word names, in English."""
    parts = re.fullmatch(f"({_PART})({_PART})??({_PART})??", word)
    found = parts.groups() if parts else ()
    return tuple(_COLOUR_OF[part] for part in found if part in _COLOUR_OF)
