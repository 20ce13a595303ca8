namespace ImperfectEpq.Tests.Compiler;

/// <summary>Models with mistakes. Each line that ends in a comment has one, and every other line is sound.</summary>
internal static class BrokenModels
{
    public static (string Path, string Text)[] Imports { get; } = [("a.epq", "import \"b.epq\""), ("b.epq", "import \"a.epq\"")];

    public static string[] Texts { get; } =
    [
        """
            model Names
            param demand = 10, K = 2, h = -1
            param K = 3                             # twice
            param twice = 2*demand                  # not constant
            assume h > 0                            # broken by the default
            decide q in (0, inf)
            decide z in [2, 1]                      # empty
            random p ~ Uniform(0, 1)
            random w ~ Unifrom(0, 1)                # misspelt
            a = b + 1
            b = c*2
            c = a/q                                 # a cycle
            f(u) = g(u)
            g(v) = f(v)                             # a cycle of functions
            T = q/demnad                            # misspelt
            setup = K(q + 1)                        # no product sign
            big = exp(q, 2)                         # arguments
            count = 1 + (q > 2)                     # a condition as a number
            pick = if q then 1 else 2               # a number as a condition
            far = q + inf                           # inf
            old = Other.q                           # no base
            curve(t) = t + (t > 1)                  # used only by a plot
            plot "Curve": curve(t) for t in [0, 1]
            minimize cost = T + a + setup + E[w] + pick + f(q)
            require sure: p*q <= 1                  # random
            require fine: T + count <= far and pick > old
            output late = if a > 1 then q > 1 else q < 2
            baseline plain: qq = 1                  # not a decision
            """,
        """
            model Calculus
            param k = 1
            decide q in (0, inf)
            random p ~ Uniform(0, 1)
            random m ~ Moments(0.1, 0.02)
            ode I'(t) = t - I(t)^2, I(0) = 1        # of another kind
            pole = E[1/p]                           # divergent
            third = E[m^3]                          # not given
            wavy = integral(max(exp(t) - k*t^5 + ln(t), 0), t, 1, q)  # kinks
            steep = limit(1/k, k, 0)                # no limit
            solve u, v: u + v = 1, 2*u + 2*v = 2    # not independent
            huge = q^1e9                            # too large
            twice = 2*q
            mixed = integral(twice*q, q, 0, 1)      # which q
            minimize cost = I(q) + pole + third + wavy + steep + u + huge + mixed
            """,
        """
            model Chance
            param n integer = 2.5                           # not whole
            param spread = -1, share = 0.6
            decide q in (0, inf)
            random a ~ Discrete(1, 0.5, 2, 0.4)             # the sum
            random b ~ Discrete(1, share, 2, share)         # the sum at the defaults
            random c ~ Discrete(1, 0.5, 2)                  # an odd count
            random d ~ Density(t/q^2, t, 0, q)              # the integral, whatever the decision is
            random f ~ Density(exp(-t), t, 0, 3)            # the integral
            random g ~ Density(4*t - 1, t, 0, 1)            # negative
            random h ~ Gamma(2, spread)                     # the scale
            random i ~ Binomial(q, 0.1)                     # not a whole decision
            random j ~ Truncated(Exponential(1), -2, 0)     # no probability
            random k ~ Truncated(3, 0, 1)                   # no law
            random l ~ Normal(m, 1)                         # a cycle
            random m ~ Normal(l, 1)
            random p ~ Normal(0.1, 0.01)
            random r ~ Binomial(10, p)                      # not a probability
            random X ~ Poisson(3)
            wild = E[exp(X^2)]                              # no bound on the tail
            split = quantile(X - X^2/3, 0.5)                # jumps
            minimize cost = q + E[l] + E[r] + wild + split
            """,
        """
            model Nowhere
            decide q in (0, inf)
            minimize cost = q + ln(-1)              # no value
            output half = cost/2
            """,
        """
            model Aimless                           # no objective
            decide q
            """,
        """
            model Variant extends Teng2013
            drop noShortgae                         # misspelt
            TC = TC + 1                             # means the base's
            minimize loss = -ETPU                   # a stale baseline
            """,
        """
            import "missing.epq"                    # not there
            import "a.epq"
            model Lost extends Teng2031             # misspelt
            """,
        """
            model A extends B
            model B extends C
            model C extends A                       # a cycle
            """,
    ];
}
