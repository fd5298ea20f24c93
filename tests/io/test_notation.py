import pandas as pd
import pytest
from support.reading import refusal, understand


@pytest.mark.parametrize(
    ("cells", "values"),
    [
        (["$1200.50", "$20.00"], [1200.5, 20]),
        (["$1,200", "-$20"], [1200, -20]),
        (["$1,200.50", "($20.00)"], [1200.5, -20]),
        (["1.200,50 €", "20 €"], [1200.5, 20]),
        (["1 200,5", "20"], [1200.5, 20]),
        (["1'200.50 CHF", "CHF 20"], [1200.5, 20]),
        (["1,200,000", "1,200"], [1_200_000, 1200]),
        (["12.5%", "20%"], [12.5, 20]),
        (["0,5", "20"], [0.5, 20]),
    ],
)
def test_weights_as_people_write_them(cells, values):
    frame = pd.DataFrame({"amount": cells, "payer": ["a", "b"], "payee": ["b", "c"]})
    expected = {"a-b": values[0] * 10, "b-c": values[1] * 10}
    for source in (frame, frame.to_csv(index=False), frame.to_csv(index=False, sep="\t")):
        full = 100_000 if values[0] < 100_000 else 10_000_000
        weights = understand(source, weighted=True, full_weight=full).weights
        assert weights == {edge: value * 100_000 / full for edge, value in expected.items()}


def test_a_cell_that_is_no_amount_is_refused_with_its_line():
    assert "line 3: field 3" in refusal("a,b,$1.50\nb,c,$2\nc,d,free\nd,e,$3\n", min_weight=1)


def test_a_frame_is_no_surer_of_a_comma_than_a_file():
    frame = pd.DataFrame({"from": ["a"], "to": ["b"], "amount": ["1,200"]})
    assert "decimals or thousands" in refusal(frame, min_weight=2)
