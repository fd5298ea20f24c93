import re
from fractions import Fraction
from html.parser import HTMLParser

from support.graphs import clique, graph_of
from support.outcomes import result_of

from quasiclique.model.question import Question


def test_a_group(group):
    assert re.sub(r"\ntime .*", "", str(group)) == (
        "5 vertices at gamma 0.9, proven optimal\n"
        "density      0.9000\n"
        "edges        9 of 10, 1 missing\n"
        "connected    yes\n"
        r'members      =1+1 <b> $x$ "Jean \"Жан\", Valjean" \x1b[2J\n'
    )


def test_an_unproven_group_shows_its_bound_and_every_member():
    text = str(result_of(graph_of(clique(range(250)), 260), range(250), bound=255))
    assert "not proven: time limit reached\nupper bound  255 vertices" in text
    assert text.partition("members")[2].split() == list(map(str, range(250)))
    assert max(map(len, text.splitlines())) <= 100


def test_other_questions_are_put_in_their_own_words(graph):
    def headline(labels, question, **keywords):
        return str(result_of(graph, labels, question, **keywords)).partition("\n")[0]

    assert headline("abc", Question("densest", size=3)) == "3 vertices with 3 edges, proven optimal"
    assert "missing at most 1 edge," in headline("abc", Question("defective", k=1))
    held = Question("solve", Fraction(1), contains=("a", "<b>"))
    assert headline([], held).startswith("infeasible: there is no set at gamma 1 (holding 2 given")


def test_top_marks_what_is_not_proven(top):
    headline, _, first, *_, last = str(top).splitlines()
    assert headline == "2 groups at gamma 0.9, cut short: time limit reached"
    assert first.split()[:7] == ["1", "5", "9", "1", "0.9000", "yes", "=1+1"]
    assert last.endswith("no (at most 4 vertices)  a b c")


def test_a_profile_gives_the_range_at_which_each_size_is_largest(profile):
    assert [" ".join(line.split()[4:]) for line in str(profile).splitlines()[2:]] == [
        *["yes"] * 3,
        "yes 0.9000 < gamma <= 1.0000",
        "yes 0.6666 < gamma <= 0.9000",
        "no (at most 12 edges) 0.6000 <= gamma <= 0.6666",
    ]


def test_labels_stay_text_in_a_notebook(group, top, profile):
    class Page(HTMLParser):
        def __init__(self, html):
            super().__init__()
            self.tags, self.code = [], []
            self.feed(html)

        def handle_starttag(self, tag, _):
            self.tags.append(tag)

        def handle_data(self, data):
            self.code += [data] if self.tags[-1] == "code" else []

    for outcome in (group, top):
        page = Page(outcome._repr_html_())
        assert "b" not in page.tags
        assert {"=1+1", "<b>", "$x$"} <= set(page.code)
    assert Page(profile._repr_html_()).tags.count("tr") == 1 + len(profile)
