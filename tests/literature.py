"""Statements about the neighbouring models, of known truth, as a researcher would type them."""

from tests.conjectures import Case

FIXED, ONE = "q(n) == 0 or q(n) == 1", "i == 1"
UNIT = "implies(j >= 1, R(i,j) == R(i,1))"
VARYING = ("constant-probabilities", "constant-rewards")
RISKY = ("no-salvage", "sure-survival")
BOMBER = (FIXED, ONE, "R(i,j) == 0", "L(m) == 1", "s(i,j) <= s(i,j+1)", "s(i,1) > 0")
SETTINGS = {
    "convex": (("concave-rewards",), (FIXED, ONE, "R(i,j+1) - R(i,j) <= R(i,j+2) - R(i,j+1)")),
    "investment": (("concave-rewards",), ("2*R(i,j) <= R(i,j-1) + R(i,j+1)",)),
    "seats": (VARYING[:1], (FIXED, UNIT)),
    "stages": (VARYING, (FIXED,)),
    "salvage": (RISKY[:1], ("L(m+2) - L(m+1) <= L(m+1) - L(m)",)),
    "any salvage": (RISKY[:1], ()),
    "offers": ((), (FIXED, UNIT)),
    "prophet": (VARYING, (FIXED, "implies(j >= 1, R(n,i,j) == R(n,i,1))")),
    "bomber": (RISKY, (*BOMBER, "s(i,j)*s(i,j+2) <= s(i,j+1)*s(i,j+1)")),
    "random bomber": (RISKY, (*BOMBER[1:], "s(i,j)*s(i,j+2) <= s(i,j+1)*s(i,j+1)")),
    "geometric bomber": (
        RISKY,
        (*BOMBER, "s(i,0) == 0", "1 - s(i,j+1) == (1 - s(i,j))*(1 - s(i,1))"),
    ),
    "fighter": (RISKY[1:], (ONE, "s(i,j) == s(i,0) + (1 - s(i,0))*R(i,j)")),
    "frail": (RISKY[1:], ("fixed-horizon", "one-target", "s(i,j) == R(i,j)")),
    "geometric frail": (
        RISKY[1:],
        (FIXED, ONE, "s(i,j) == R(i,j)", "1 - R(i,j+1) == (1 - R(i,j))*(1 - R(i,1))"),
    ),
    "batches": (("concave-rewards",), (FIXED, "R(i,j) == 0 or R(i,j) == R(i,M)")),
}
NAMES = {}


def cases(text):
    pairs = [line.split(" | ") for line in text.replace("\n    ", " ").splitlines()]
    NAMES.update(found := {Case(claim, *SETTINGS[name]): name for name, claim in pairs})
    return list(found)


TRUE = cases("""convex | V(n,m;i) == R(i,m)
seats | exists(m2, forall(m, k(n,m;i) == min(1, max(0, m - m2))))
seats | k(n,m;i) <= k(n+1,m;i)
stages | implies(q(n) == 1 and q(n+1) == 0 and 1 <= j <= m and R(n,i,j) - R(n,i,j-1) >
    sum(i2, r(n+1,i2)*(R(n+1,i2,m-j+1) - R(n+1,i2,m-j))), k(n,m;i) >= j)
salvage | Vbar(n,m+2) - Vbar(n,m+1) <= Vbar(n,m+1) - Vbar(n,m)
offers | implies(q(n2) == 0,
    Vbar(n,m) <= m*R(i2,1) + (n2 - n + 1)*sum(i, r(i)*max(0, R(i,1) - R(i2,1))))
offers | implies(q(n) == 1, Vbar(n,1) == r(0)*Vbar(n+1,1) + sum(i, r(i)*max(R(i,1), Vbar(n+1,1))))
prophet | sum(n, sum(i, r(n,i)*max(0, R(n,i,1) - Vbar(1,1)))) <= Vbar(1,1)
bomber | k(n,m;i) <= k(n+1,m;i)
bomber | k(n,m+1;i) <= k(n,m;i) + 1
bomber | Vbar(n+1,m+1)*Vbar(n,m) <= Vbar(n,m+1)*Vbar(n+1,m)
fighter | k(n,m;i) <= k(n+1,m;i)""")
# Other theorems, and other wordings.
TRUE += cases("""convex | k(n,m;i) == 0 or k(n,m;i) == m
convex | Vbar(n,m) == r(1)*R(1,m) + r(0)*U(n,m)
convex | Vbar(n,m) <= R(1,m)
investment | 2*Vbar(n,m) <= Vbar(n,m-1) + Vbar(n,m+1)
investment | k(n,m;i)*(m - k(n,m;i)) == 0
seats | Vbar(n+1,m) - Vbar(n+1,m-1) <= Vbar(n,m) - Vbar(n,m-1)
seats | implies(R(i,1) >= R(i2,1), k(n,m;i) >= k(n,m;i2))
seats | implies(m >= 1 and R(i,1) > Vbar(n+1,m) - Vbar(n+1,m-1), k(n,m;i) == 1)
seats | exists(m2, forall(m, (m <= m2 and k(n,m;i) == 0) or (m > m2 and k(n,m;i) == 1)))
seats | Vbar(n,m) - Vbar(n,m-1) <= maximum(i, R(i,1))
seats | Vbar(n,m) == Vbar(n+1,m) + sum(i, r(n,i)*max(0, R(i,1) - Vbar(n+1,m) + Vbar(n+1,m-1)))
    or m == 0
stages | Vbar(n+1,m) <= Vbar(n,m)
stages | implies(q(n+1) == 0 and k(n,m;i) >= j >= 1, R(n,i,j) - R(n,i,j-1) >=
    sum(i2, r(n+1,i2)*(R(n+1,i2,m-j+1) - R(n+1,i2,m-j))))
stages | Vbar(1,m) <= sum(n, sum(i, r(n,i)*R(n,i,m)))
salvage | k(n,m;i) <= k(n,m+1;i) <= k(n,m;i) + 1
salvage | k(n,m;i) <= k(n+1,m;i)
any salvage | Vbar(n,m) >= L(m)
offers | implies(q(n2) == 0, Vbar(n,m) <= (n2 - n + 1)*sum(i, r(i)*R(i,1)))
offers | Vbar(n,1) - Vbar(n+1,1) == sum(i, r(i)*max(0, R(i,1) - Vbar(n+1,1)))
offers | Vbar(n,m) <= m*maximum(i, R(i,1))
bomber | Vbar(n,m) <= Vbar(n+1,m) and Vbar(n,m) <= Vbar(n,m+1) and 0 <= Vbar(n,m) <= 1
bomber | m - k(n,m;i) <= m + 1 - k(n,m+1;i)
bomber | Vbar(n,m)/Vbar(n+1,m) <= Vbar(n,m+1)/Vbar(n+1,m+1)
bomber | implies(q(n) == 0, V(n,m;i) == s(i,m))
geometric bomber | k(n,m;i) <= k(n+1,m;i)
fighter | k(n,m+1;i) <= k(n,m;i) + 1
fighter | Vbar(n+1,m) <= Vbar(n,m)
frail | k(n-1,m;1) <= k(n,m;1)
geometric frail | k(n,m+1;i) <= k(n,m;i) + 1
batches | Vbar(n+1,m) <= Vbar(n,m) <= Vbar(n,m+1)""")
FALSE = cases("""batches | implies(k(n,m;i) > 0, V(n+1,m;i) == R(i,k(n,m;i)) + Vbar(n+2,m-k(n,m;i)))
geometric frail | k(n,m;i) <= k(n,m+1;i)
geometric bomber | Vbar(n,m)*Vbar(n,m+2) <= Vbar(n,m+1)*Vbar(n,m+1)""")
FALSE += cases("""batches | Vbar(n,m+2) - Vbar(n,m+1) <= Vbar(n,m+1) - Vbar(n,m)
batches | Vbar(n+1,m+1) - Vbar(n+1,m) <= Vbar(n,m+1) - Vbar(n,m)
batches | implies(k(n,m;i) > 0, k(n,m+1;i) > 0)
random bomber | k(n,m;i) <= k(n+1,m;i)
bomber | k(n,m;i) <= k(n,m+1;i)
fighter | k(n,m;i) <= k(n,m+1;i)
frail | Vbar(n,m+2) - Vbar(n,m+1) <= Vbar(n,m+1) - Vbar(n,m)
any salvage | k(n,m;i) <= k(n,m+1;i)
investment | V(n,m;i) == R(i,m)
prophet | k(n,m;i) <= k(n+1,m;i)""")
