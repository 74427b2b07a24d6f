"""The paper's worked example in both twins. The paper's city k is gene k - 1."""

import advrp_fast
import advrp_ref

TABLE_3 = [
    [0, 2, 11, 10, 8, 7, 6],
    [6, 0, 1, 8, 8, 4, 6],
    [5, 12, 0, 11, 8, 12, 3],
    [11, 9, 10, 0, 1, 9, 8],
    [11, 11, 9, 4, 0, 2, 10],
    [12, 8, 5, 2, 11, 0, 11],
    [10, 11, 12, 10, 9, 12, 0],
]
PARENTS = (0, 1, 3, 7, 2, 5, 4, 6), (0, 2, 7, 4, 1, 6, 3, 5)

for twin in (advrp_ref, advrp_fast):
    instance = twin.Instance(TABLE_3, vehicles=2, max_distance=60)
    offspring = twin.scx(instance, *PARENTS)
    mutant = twin.exchange(instance, offspring, 4, 7)
    costs = (twin.score(instance, each).cost for each in (*PARENTS, offspring, mutant))
    sentence = "the parents cost {} and {}, their offspring {}, and its mutant {}"
    print(f"  {twin.__name__:10}  {sentence.format(*costs)}")
