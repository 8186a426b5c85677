import pytest

from monocore.core.formatting import format_value


@pytest.mark.parametrize(
    ("value", "error", "text"),
    [
        (8, 1e-7, "8.00000"),
        (0.33202, 2e-4, "0.332"),
        (1234567, 0, "1.23457e+06"),
        (0.7, 6, "0.7 ± 6"),
        (0, 0, "0"),
    ],
)
def test_no_more_digits_than_the_error_supports(value, error, text):
    assert format_value(value, error) == text
