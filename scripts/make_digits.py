"""Writes scikit-learn's 1,797 digits after t-SNE, as a table for `coarseness --each-class`.

Usage: make_digits.py FILE [SEED]. It needs scikit-learn, which brings the digits with it.
"""

import csv
import sys
from pathlib import Path

from sklearn.datasets import load_digits
from sklearn.manifold import TSNE


def main(path: str, seed: str = "0") -> None:
    images, digits = load_digits(return_X_y=True)
    # The default start, from principal components, would give the same map for every seed.
    positions = TSNE(init="random", random_state=int(seed)).fit_transform(images)
    with Path(path).open("w", newline="") as file:
        table = csv.writer(file)
        table.writerow(["x", "y", "class"])
        table.writerows([x, y, digit] for (x, y), digit in zip(positions, digits, strict=True))


if __name__ == "__main__":
    if len(sys.argv) not in (2, 3):
        sys.exit(__doc__)
    main(*sys.argv[1:])
