"""The standards' worked examples. Each is an address, then its parts in the order of FIELDS, parted by bars.

The last rows of Missouri's table 13-2 are damaged in the copy at hand; they are read by its footnotes.
"""

from parsing.addresses.address import Gazetteer
from parsing.addresses.parser import Parser

FIELDS = [
    "Add_Number",
    "AddNum_Suf",
    "St_PreMod",
    "St_PreDir",
    "St_PreTyp",
    "St_PreSep",
    "St_Name",
    "St_PosTyp",
    "St_PosDir",
    "St_PosMod",
]

_MISSOURI = """
123 A Highridge Drive = 123|A|||||Highridge|Drive
1209 D Northwest North Ridge Drive = 1209|D||Northwest|||North Ridge|Drive
123 1/2 Prospect Avenue = 123|1/2|||||Prospect|Avenue
4032 A South Lynn Court Drive = 4032|A||South|||Lynn Court|Drive
16423 1/2 East 29th Street Court South = 16423|1/2||East|||29th|Street Court|South
11408 East 272nd Street L11 = 11408|||East|||272nd|Street
110 East Canada Street Lot 1 = 110|||East|||Canada|Street
5 Prospect Avenue = 5||||||Prospect|Avenue
5 North Lane Avenue = 5|||North|||Lane|Avenue
5 West North Main Street = 5|||West|||North Main|Street
5 East 11th Street Court North = 5|||East|||11th|Street Court|North
5 East 10th Terrace Court North = 5|||East|||10th Terrace|Court|North
5 East 14th Terrace Drive North = 5|||East|||14th Terrace|Drive|North
5 East 24 Highway Circle = 5|||East|||24 Highway|Circle
5 Blue Ridge Extension = 5||||||Blue Ridge|Extension
5 East State Route 58 = 5|||East|State Route||58
5 Alley Street = 5||||||Alley|Street
5 Golf Club Drive South = 5||||||Golf Club|Drive|South
5 East Lone Jack Lee's Summit Road = 5|||East|||Lone Jack Lee's Summit|Road
5 South Fox's Den Road = 5|||South|||Fox's Den|Road
5 Northwest D'Mons Drive = 5|||Northwest|||D'Mons|Drive
5 Bi-State Drive = 5||||||Bi-State|Drive
5 Hi-View Ridge Drive = 5||||||Hi-View Ridge|Drive
5 Northwest Sni-A-Bar Terrace = 5|||Northwest|||Sni-A-Bar|Terrace
5 Tam-O-Shanter Drive = 5||||||Tam-O-Shanter|Drive
5 Blue Ridge Cut Off = 5||||||Blue Ridge Cut Off
5 Street of Dreams = 5||||||Street of Dreams
5 Worlds Of Fun Avenue = 5||||||Worlds Of Fun|Avenue
5 Burlington Northern Road = 5||||||Burlington Northern|Road
5 Saint Catherines Lane = 5||||||Saint Catherines|Lane
5 Old North Highway 63 = 5||Old|North|Highway||63
5 Highway 63 Connector = 5||||Highway||63|Connector
5 Business Highway 63 = 5||Business||Highway||63
5 Interstate 35 northbound = 5||||Interstate||35|||northbound
5 North Highway 291 = 5|||North|Highway||291
5 East United States Highway 60 = 5|||East|United States Highway||60
5 Route A = 5||||Route||A
5 Old United States Highway 40 = 5||Old||United States Highway||40
5 Interstate 35/29 northbound = 5||||Interstate||35/29|||northbound
5 South State Highway 77 = 5|||South|State Highway||77
5 West Farm Road 84 = 5|||West|||Farm Road 84
5 Buttonwood Drive Access = 5||||||Buttonwood|Drive||Access
5 Old North Number 7 = 5||Old|North|||Number 7
5 North Old Number 7 = 5|||North|||Old Number 7
5 Rue Orleans = 5||||Rue||Orleans
5 Rue de Renard = 5||||Rue|de|Renard
5 Avenue of the Columns = 5||||Avenue|of the|Columns
5 North Lake of the Woods Road = 5|||North|||Lake of the Woods|Road
5 West Business Loop 70 = 5|||West|||Business Loop 70
5 Old Hawthorne Drive East = 5||||||Old Hawthorne|Drive|East
5 Lake Road Fire Road 8 = 5||||||Lake|Road||Fire Road 8
I70 EB = ||||Interstate||70|||eastbound
I49 NB = ||||Interstate||49|||northbound
"""
_OKLAHOMA = """
101 N Main ST NE APT 3 Guthrie OK 73044 = 101|||North|||Main|Street|Northeast
101 1/2 MAIN ST = 101|1/2|||||Main|Street
101.5 MAIN ST = 101|.5|||||Main|Street
100 NORTH MAIN = 100|||North|||Main
A 100 North Main Street = 100|||North|||Main|Street
101 West Main Street = 101|||West|||Main|Street
5 14TH AVENUE NORTHEAST = 5||||||14th|Avenue|Northeast
5 STATE HIGHWAY 199 = 5||||State Highway||199
5 SAM NOBLE PARKWAY = 5||||||Sam Noble|Parkway
5 SUNSET PLACE DRIVE = 5||||||Sunset Place|Drive
5 HICKORY WOOD VIEW MANOR = 5||||||Hickory Wood View|Manor
5 SOUTH RIDGE = 5||||||South|Ridge
5 Highway 70 East = 5||||Highway||70||East
5 Circle in the Woods = 5||||Circle|in the|Woods
5 North Main Street Extension = 5|||North|||Main|Street||Extension
"""
_TENNESSEE = """
123 MAIN ST = 123||||||Main|Street
405 W BROAD AVE = 405|||West|||Broad|Avenue
275 HWY 54 W EXT = 275||||Highway||54||West|Extension
5 NW AVE A = 5|||Northwest|Avenue||A
456B MAIN ST = 456|B|||||Main|Street
789-C MAIN ST = 789|C|||||Main|Street
123 Main Street West = 123||||||Main|Street|West
123 Main Street West, Apartment A = 123||||||Main|Street|West
456 Main Street West, Building B, Floor 2, Suite 205 = 456||||||Main|Street|West
789A East Broad Way = 789|A||East|||Broad|Way
5 New Highway 96 W = 5||New||Highway||96||West
"""


def _read(table):
    rows = (line.split(" = ") for line in table.strip().splitlines())
    return [
        (text, {field: part for field, part in zip(FIELDS, parts.split("|"), strict=False) if part})
        for text, parts in rows
    ]


EXAMPLES = _read(_MISSOURI) + _read(_OKLAHOMA) + _read(_TENNESSEE)
# These depend on a local practice, so they are the second reading.
LOCAL_PRACTICE = _read("""
5 Old Church Street = 5||Old||||Church|Street
5 Old Number 7 = 5||Old||||Number 7
5 West South Oak Street = 5||West|South|||Oak|Street
""")


def parts_of(address):
    return {field: str(value) for field, value in address.nena().items() if field in FIELDS}


def read(text, streets=None):
    """Return the likeliest reading on one line: the number and the street's parts between bars, then the rest."""
    address = Parser(Gazetteer(streets, []) if streets else None).readings(text)[0]
    parts = ["" if address.number is None else str(address.number), address.suffix, *address.street]
    others = ("cross", "unit", "community", "state", "zip", "zip4", "landmark", "extra")
    named = [f"{name}={getattr(address, name)}" for name in others if getattr(address, name)]
    return " ".join(["|".join(filter(None, parts)), *named])
