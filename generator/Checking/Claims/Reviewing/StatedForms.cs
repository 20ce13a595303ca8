using ImperfectEpq.Algebra;
using ImperfectEpq.Language;

namespace ImperfectEpq.Checking;

/// <summary>The stated formulas by which the kinds of claim are defined.</summary>
internal static class StatedForms
{
    public const int DigitsOfLimit = 8;

    // The reference evaluator finds a limit to about twelve digits.
    private static readonly Rational NearlyZero = Rational.Parse("1e-10");

    extension(StatedNodes make)
    {
        public Stated Slope(Stated function, Symbol x, Location at, int order = 1) =>
            make.Of(Form.Derivative, null, [function, make.Input(x.Name), make.Number(order)], at: at);

        public Stated With(Stated formula, Symbol x, Stated value) =>
            make.Of(Form.Substitution, null, [formula, value], [make.Input(x.Name)]);

        /// <summary>The determinant of the Hessian in some variables.</summary>
        public Stated Minor(Stated function, IReadOnlyList<Symbol> variables, Location at)
        {
            return Determinant([.. variables], [.. variables]);

            Stated Entry(Symbol x, Symbol y) => x == y ? make.Slope(function, x, at, 2) : make.Slope(make.Slope(function, x, at), y, at);

            Stated Determinant(List<Symbol> rows, List<Symbol> columns) =>
                rows.Count == 0
                    ? make.Number(1)
                    : make.Of(
                        Form.Sum,
                        [
                            .. columns.Select(
                                (column, k) =>
                                    make.Of(
                                        Form.Product,
                                        make.Number(k % 2 == 0 ? 1 : -1),
                                        Entry(rows[0], column),
                                        Determinant(rows[1..], [.. columns.Except([column])])
                                    )
                            ),
                        ]
                    );
        }

        /// <summary>A formula a step to the left, and a step to the right.</summary>
        public Stated[] Ends(Stated formula, Symbol x, Stated step) =>
            [
                make.With(formula, x, make.Difference(make.Input(x.Name), step)),
                make.With(formula, x, make.Of(Form.Sum, make.Input(x.Name), step)),
            ];

        /// <summary>That a function's value less the middle of a chord has some signs.</summary>
        public Stated Chord(Stated function, Symbol x, Stated step, Sign signs) =>
            make.Compare(
                function,
                signs,
                make.Of(Form.Product, make.Number(Rational.Half), make.Of(Form.Sum, make.Ends(function, x, step)))
            );

        /// <summary>That a/b tends to 1 as the step goes to zero, by a measure that has a limit even where a/b has none.</summary>
        public Stated AreAlike(Stated a, Stated b)
        {
            var sizes = make.Of(Form.Sum, make.Size(a), make.Size(b));
            var error = make.Of(Form.Product, make.Size(make.Difference(a, b)), make.Of(Form.Reciprocal, sizes));
            var limit = make.Of(Form.Limit, null, [error, make.Number(0)], [make.Input(Statement.Step)]);
            return make.Compare(limit, Sign.NonPositive, make.Number(NearlyZero));
        }
    }
}
