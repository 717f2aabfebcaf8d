"""Two invented registers, kept as a Swedish authority and an airline might keep them."""

from datetime import date

import openpyxl
from openpyxl.cell.rich_text import CellRichText, TextBlock
from openpyxl.cell.text import InlineFont
from openpyxl.comments import Comment
from openpyxl.styles import Font

from tests.exchange.steps import hex_of


def _book(**sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, lines in sheets.items():
        sheet = book.create_sheet(name)
        for cells in lines:
            sheet.append(cells.split("|") if isinstance(cells, str) else cells)
    return book


def swedish():
    """Call it with Sweden as the State."""
    a, b, c, d, e, f, g, h, i = (hex_of(f"ZZ{letter}") for letter in "ABCDEFGHI")
    headers = (
        "Dnr|Nationalitets- och registreringsbeteckning|Typ|Tillv.nr|Färg på luftfartyget"
        "|Identifieringskod (15 HEX)|Tidigare kod|Sändartyp|Serienr|Batteri t.o.m.|Ägare|Innehavare"
        "|Tel|Kontaktperson 1|Adress 1|Tel dagtid 1|Tel kvällstid 1|Mobil 1|Kontaktperson 2"
        "|Adress 2|Tel dagtid 2|Verkstad|Tel|Avförd|Anm."
    )
    people = "Åsa Påhittad|Provgatan 2|08-465 004 01|08-465 004 02|070-174 06 05|Örjan Påhittad"
    people += "|Provgatan 3|070-174 06 06"
    book = _book(
        Register=[
            "Nödsändare 406 MHz",
            [],
            headers,
            f"2009-114|SE-ZZA|PA-28|28-7001|Gul|{a}|{i}|Fast|A-1|03/29|Påhittad AB|Provklubben"
            f"|08-465 004 00|{people}|Provverkstaden AB|08-465 004 09",
            f'2009-115|SEZZB|"|28-7002|Röd|{b.lower()}||d:o|A-2|maj 2030|d:o||d:o|Eva Exempel, mob'
            " 070-174 06 07|Provgatan 4||||Åsa Påhittad|Provgatan 2|070-174 06 05",
            "||||||||||||||||||Per Provsson||070-174 06 08",
            f"2010-7|SE-ZZC|C172||Vit|{c}||Fast|A-3||Bo Exempel|||{people}|||2015-06-01|Till Norge",
            f"2010-8|SE-ZZD|C172||Vit|{d}||Fast|A-4||Bo Exempel|||{people}|||Ja",
            f"2010-9|SE-ZZE|C172||Vit|{e}||Fast|A-5||Bo Exempel|||{people}|||Nej|Såld 2019?",
            f"2011-1|SE-ZZF|C172||Vit|{f}||Fast|A-6||Bo Exempel|||{people}|||hösten 2014",
            [],
            "Summa||6",
        ],
        Avförda=[
            "Reg|15 HEX|Ägarens namn|Ägarens telefon",
            f"SE-ZZG|{g}|Gammal Klubb|08-465 004 10/11",
        ],
        Anhöriga=[
            "Reg|Namn|Telefon",
            "SE-ZZA|Siv Provsson|070-174 06 10",
            "SE-ZZX|Okänd|070-174 06 11",
        ],
        Skrotade=["Reg|Datum", "SE-ZZB|2021"],
        Ballonger=[
            "Luftfartyg||Nödsändare||Kontaktperson||",
            "Beteckning|Färg|Kod|Typ|Förnamn|Efternamn|Telefon",
            f"SE-ZZH|Blå|{h}|AP|Ulla|Uppdiktad|070-174 06 09",
        ],
    )
    book["Ballonger"].sheet_state = "hidden"
    book["Register"]["P7"] = CellRichText(
        TextBlock(InlineFont(strike=True), "08-465 004 98"), " 08-465 004 01"
    )
    return book


def airline():
    first, raft, second, sold, spare, stored = (
        hex_of("TZA"), hex_of("TZA", elt_number=1), hex_of("TZB"), hex_of("TZC"),
        hex_of("TZB", elt_number=1), hex_of("TZD"),
    )  # fmt: skip
    book = _book(
        Fleet=[
            "Example Air - ELT status report",
            "Fleet no|Reg|A/C Type|MSN|Mode S (hex)|MTOW (lb)|Seats|Operator|Lessor|Lessor phone"
            "|ELT 1 Hex ID|ELT 1 Type|ELT 1 P/N|ELT 1 S/N|ELT 1 Batt Exp|ELT 2 Hex ID|ELT 2 Type"
            "|ELT 2 S/N|ELT 2 Batt Exp|ELT 2 Location|OCC 24h|Duty manager|Status|Remarks",
            f"101|CS-TZA|A320|4711||171,960|6+180|Example Air|Example Leasing|+353 1 555 0100"
            f"|{first}|ELT(AF)|S182-1|F-1|03/29|{raft}|ELT(S)|R-1|JUN 2030|Aft galley"
            "|+351 210 000 020 / 210 000 021|Rita Fictícia 912 000 022|In service",
            f'102|CS-TZB|A320|4712||171,960|186|"|||{second}|AF||F-2|04/29|{spare}|S|R-2|||"|"'
            "|In service",
            f'103|CS-TZC|A319|4713||141,000|144|"|||{sold}|AF||F-3|05/29|N/A|-|-|-|-|"|"'
            "||Returned to lessor",
            [],
            "SPARES",
            "Beacon ID|Make|P/N|S/N|Battery due|Location|Operator|24h phone",
            [stored, "Example Avionics", "S182-1", "F-9", date(2031, 1, 31), "Lisbon store"],
        ],
        Contacts=["Department|Telephone", "Maintenance control|210 000 029"],
    )
    book["Fleet"]["P4"].font = Font(strike=True)
    book["Fleet"]["U3"].comment = Comment("At night: 962 000 023", "Planning")
    return book
