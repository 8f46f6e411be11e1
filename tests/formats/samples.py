"""A small file of every format, and the steps that many tests of formats share."""

import random

from featherweight.formats import ReadOptions, Source, parse

# name -> (format, text, options). None of the names has a telling suffix, so each tests detection too.
SAMPLES = {
    "pisinger": ("knapsack", "3 10.5\n4 5\n7.25 6\n3 4\n0 1 1\n", {}),
    "jooken": ("knapsack", "2\n0 40 5\n1 70 6\n9\n", {}),
    "collection": (
        "pisinger-csv",
        "first\nn 2\nc 9\nz 7\ntime 0.00\n1,7,8,1\n2,3,4,0\n-----\n\n"
        "second\nn 3\nc 8\nz 11\ntime 0.01\n1,5,4,1\n2,6,4,1\n3,9,7,0\n-----\n",
        {"instance": 2},
    ),
    "dimacs": ("dimacs", "c a path 1 2 3\np edge 3 2\nn 1 5.5\nn 2 7\nn 3 2\ne 1 2\ne 2 3\n", {}),
    "dimacs-edges": ("dimacs", "p edge 3 2\ne 1 2 30\ne 2 3 4.5\n", {"problem": "small-set-expansion"}),
    "metis": ("metis", "% a triangle\n3 3 11\n5 2 7 3 8\n6 1 7 3 9\n4 1 8 2 9\n", {"problem": "min-power"}),
    "points": (
        "tsplib",
        "NAME: t\nTYPE: TSP\nDIMENSION: 3\nEDGE_WEIGHT_TYPE: EUC_2D\nNODE_COORD_SECTION\n"
        "1 0 0\n2 3.5 4\n3 9 1e1\nEOF\n",
        {"problem": "facility-location", "opening": 7},
    ),
    "globe": (
        "tsplib",
        "DIMENSION: 2\nEDGE_WEIGHT_TYPE: GEO\nNODE_COORD_SECTION\n1 52.31 13.24\n2 -33.52 151.13\n",
        {},
    ),
    "matrix": (
        "tsplib",
        "DIMENSION : 3\nEDGE_WEIGHT_TYPE : EXPLICIT\nEDGE_WEIGHT_FORMAT : FULL_MATRIX\nEDGE_WEIGHT_SECTION\n"
        "0 5 7\n5 0 9\n7 9 0\nEOF\n",
        {},
    ),
    "warehouses": ("orlib-facility", "2 2\ncapacity 75.\ncapacity 0.\n14\n6.5 7\n8\n3\n9.25\n", {}),
    "simple": ("orlib-facility", "FILE: small\n2 3 0\n1 30 4 5 6\n2 40 7 8 9\n", {}),
    "weighted": ("orlib-wt", "3 4 1 2\n5 6 7 8\n9 2 10 12\n", {"jobs_per_instance": 2, "instance": 2}),
    "tardiness": ("tardiness", "3\n7 20\n15 4\n6 -1\n", {}),
    "carplib": (
        "postman",
        "NOMBRE : t\nVERTICES : 3\nARISTAS_REQ : 2\nARISTAS_NOREQ : 1\nVEHICULOS : 2\nCAPACIDAD : 5\n"
        "COSTE_TOTAL_REQ : 30\nLISTA_ARISTAS_REQ :\n( 1, 2) coste 13 demanda 1\n(2,3) coste 17 demanda 1\n"
        "LISTA_ARISTAS_NOREQ :\n( 1, 3) coste 4 4\nDEPOSITO : 1\n",
        {},
    ),
    "english": (
        "postman",
        "NAME : t\nVERTICES : 3\nREQUIRED EDGES : 1\nNON-REQUIRED EDGES : 1\nVEHICLES : 1\n"
        "TOTAL COST OF REQUIRED EDGES : 6\nNODES COST DEMAND\n1 2 5 0\n2 3 6 2\nEND\n",
        {},
    ),
    "rankings": (
        "preflib",
        "# NUMBER ALTERNATIVES: 4\n# NUMBER VOTERS: 9\n# NUMBER UNIQUE ORDERS: 3\n"
        "5: 2,1,4,3\n3: {1,3},2\n1: 4\n",
        {"size": 2},
    ),
    "categories": (
        "preflib",
        "# NUMBER ALTERNATIVES: 3\n# NUMBER CATEGORIES: 2\n4: {},{1,2,3}\n2: 3,{1}\n",
        {},
    ),
    "budget": (
        "pabulib",
        "META\nkey;value\nbudget;100\nvote_type;cumulative\nnum_votes;3\nPROJECTS\nproject_id;cost;name\n"
        'a;60;"Park; big"\nb;50,5;5" pipe\nVOTES\nvoter_id;vote;points\n1;a,b;3,1\n2;b;4\n3;b,a;1,3\n',
        {"problem": "committee"},
    ),
    "column": ("table", "weight\n0.5\n12\n-3e2\n", {}),
    "row": ("weights", "4,4,2,1\n", {"format": "weights"}),
    "items": (
        "table",
        'Packing list\n\nCapacity;1.500,5\nItem;Value;Weight (kg)\n"Tent; red";1.200,5;3\nRope;30;0,25\n'
        "Total;1.230,5;3,25\n",
        {},
    ),
    "jobs": ("table", 'job,due date,duration,weight\nCut,"1,200.5",3,5\nWeld,30,12,2\n', {}),
    "edges": ("edge-list", "# roads\na b 5\nb c 7.5\n", {"format": "edge-list", "problem": "rural-postman"}),
    "networkx": (
        "networkx",
        "1 2 {'weight': 1.5}\n2 3 {'road': 'A 1', 'weight': 0.002, 'lanes': 2}\n",
        {"problem": "min-power"},
    ),
    "plane": ("coordinates", "1 0 0\n2 1.5 2\n3 4 1\n", {"format": "coordinates"}),
    "json": (
        "json",
        '{"problem": "knapsack",\n"values": [1.5, "1/3"],\n"weights": [2, 3],\n"capacity": 4}\n',
        {},
    ),
    "json-graph": (
        "json",
        '{"problem": "clique", "vertices": {"a": 2, "b": 3}, "edges": [["a", "b"]]}\n',
        {},
    ),
    "wcnf": ("wcnf", "c soft and hard\np wcnf 2 3 20\n20 1 2 0\n5 -1 0\n7 -2 0\n", {}),
    "wcnf-2022": ("wcnf", "c soft and hard\nh 1 2 0\n5 -1 0\n7 -2 0\n", {}),
    "opb": ("opb", "* #variable= 2 #constraint= 1\nmin: +3 x1 -5 x2 ;\n+2 x1 +4 ~x2 +1 x1 x2 >= 3 ;\n", {}),
    "wbo": ("wbo", "* #variable= 2 #constraint= 2\nsoft: 9 ;\n[4] +1 x1 >= 1 ;\n+2 x1 +3 x2 = 3 ;\n", {}),
    "mps": (
        "mps",
        "NAME t\nROWS\n N cost\n L c1\nCOLUMNS\n M 'MARKER' 'INTORG'\n x cost 3 c1 2\n y cost -5 c1 4.5\n"
        " M 'MARKER' 'INTEND'\nRHS\n rhs c1 7\nRANGES\n rng c1 5\nBOUNDS\n UP b x 4\n BV b y\nENDATA\n",
        {},
    ),
    "lp": (
        "lp",
        "Maximize\n obj: 3 x + 5 y + 1\nSubject To\n c1: 2 x + 4.5 y <= 7\nBounds\n 0 <= x <= 4\n"
        "General\n x\nBinary\n y\nEnd\n",
        {},
    ),
}

MODELS = ("wcnf", "opb", "wbo", "mps", "lp")


def opened(text, name="file", **options):
    """The document in `text`."""
    return parse(Source(name, text), ReadOptions.of(options))


def sample(name):
    """The document in one of the samples."""
    _, text, options = SAMPLES[name]
    return opened(text, **options)


def renumbered(instance, seed=0):
    """`instance` with unrelated new numbers, so that a number written to the wrong place shows."""
    rng = random.Random(seed)
    blocks = instance.blocks()
    return instance.with_numbers([[rng.randrange(2, 10**7) for _ in block.numbers] for block in blocks])


def read_back(document, instance):
    """What reading the rendered `instance` gives, under the same name and options."""
    return parse(Source(document.source.name, document.render(instance).text), document.options).instance
