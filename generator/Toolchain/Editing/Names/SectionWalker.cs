using ImperfectEpq.Language;

namespace ImperfectEpq.Editing;

/// <summary>Lists what each name stands for in a section, and in all the statements that it inherits.</summary>
internal sealed class SectionWalker : FormulaWalker
{
    private readonly Dictionary<CheckItemSyntax, Bound> _itemVariables = new(ReferenceEqualityComparer.Instance);

    private SectionWalker(Section section)
        : base(section) { }

    public static List<Occurrence> Walk(Section section, NotationBook notation, bool withInherited)
    {
        var walker = new SectionWalker(section);
        foreach (var owner in section.Declarations.Lineage.Take(withInherited ? int.MaxValue : 1))
            walker.Walk(owner, notation);
        walker.Owner = section.Declarations;
        foreach (var item in section.Items.OrderBy(item => item is ErratumSyntax))
            walker.Item(item);
        return walker.Found;
    }

    private void Walk(Declarations owner, NotationBook notation)
    {
        Owner = owner;
        var (isCheck, inherited) = (owner == Names && Section.Check is not null, owner.Base is null ? null : Target.Of(owner.Base.Syntax));
        var header = isCheck ? Section.Header : owner.Syntax.Name;
        if (!isCheck)
            Declare(header, Target.Of(owner.Syntax));
        if ((isCheck ? header : owner.Syntax.Base) is { } name)
            Add(name, inherited);
        foreach (var statement in owner.Syntax.Statements)
            Statement(statement, Indices(statement.Over, Bound.None));

        // A symbol may stand for a variable that only some formulas bind.
        var first = Found.Count;
        Formulas(notation.StatedIn(header).Select(entry => entry.Value), Bound.None);
        for (var i = first; i < Found.Count; i++)
            Found[i] = Found[i] with { IsUnknown = false };
    }

    private void Statement(StatementSyntax statement, Bound bound)
    {
        foreach (var name in statement is BrokenSyntax ? [] : Declaration.NamesOf(statement))
        {
            Declare(name, Declared(name.Name));

            // A new name takes the place of an inherited constraint.
            if (Owner.Base?.Find(name.Name) is null && Constraint(Owner.Base, name.Name) is { } replaced)
                Declare(name, replaced);
        }

        switch (statement)
        {
            case ParameterSyntax parameter:
                Formula(parameter.Default, bound);
                break;
            case AssumeSyntax assumption:
                Formula(assumption.Condition, bound);
                break;
            case DecisionSyntax decision:
                Range(decision.Range, bound);
                break;
            case DefinitionSyntax definition:
                Body(definition, bound);
                break;
            case RandomSyntax random:
                Formula(random.Distribution, bound);
                break;
            case OdeSyntax ode:
                Formula(ode.Slope, Bind(ode.Time, bound));

                // The syntax keeps no place for the function's name in its condition.
                Loose(ode.Location with { Start = ode.Slope.Location.End, Length = ode.At.Location.Start - ode.Slope.Location.End }, bound);
                Formulas([ode.At, ode.Value], bound);
                break;
            case SolveSyntax solve:
                Formulas([.. solve.Unknowns.SelectMany(unknown => Ends(unknown.Range)), .. solve.Equations], bound);
                break;
            case ObjectiveSyntax objective:
                Formula(objective.Value ?? objective.Name, bound);
                break;
            case OutputSyntax output:
                Formula(output.Value ?? output.Name, bound);
                break;
            case RequireSyntax row:
                Declare(row.Name, Constraint(Names, row.Name.Name) ?? Target.Of(row));
                Formula(row.Condition, bound);
                break;
            case BaselineSyntax baseline:
                Assignments(baseline.Held, bound);
                break;
            case PlotSyntax plot:
                Formula(
                    plot.Value,
                    Names.Find(plot.Variable.Name) is { Variables.Count: 0 } ? Vary(plot.Variable, bound) : Bind(plot.Variable, bound)
                );
                Range(plot.Range, bound);
                break;
            case DropSyntax drop:
                Drop(drop.Name);
                break;
            case SetSyntax set:
                foreach (var member in set.Members)
                    Declare(member, Member(Names.Find(set.Name.Name)?.Statement as SetSyntax, member.Name) ?? Target.OfMember(member, set));
                Formulas([set.Ends?.First, set.Ends?.Last], bound);
                break;
            case BrokenSyntax broken:
                Loose(broken.Location, bound, broken);
                break;
        }
    }

    private static ExpressionSyntax[] Ends(RangeSyntax? range) => range is null ? [] : [range.Lower, range.Upper];

    private void Range(RangeSyntax? range, Bound bound) => Formulas(Ends(range), bound);

    private void Body(DefinitionSyntax definition, Bound bound) =>
        Formula(definition.Value, definition.Parameters.Aggregate(bound, (outer, name) => Bind(name, outer)));

    private void Assignments(IEnumerable<AssignmentSyntax> assignments, Bound bound) =>
        Formulas(assignments.SelectMany(own => new[] { own.Name, own.Value }), bound);

    /// <summary>The names of a stretch that has no syntax, each taken by itself.</summary>
    private void Loose(Location stretch, Bound bound, BrokenSyntax? broken = null)
    {
        foreach (var token in Tokens.Of(stretch).Where(token => token.Kind == TokenKind.Name))
        {
            var name = new NameSyntax(token.Location, token.Text);
            var isDeclared = broken?.Names.Any(own => own.Location == name.Location) == true;
            Found.Add(At(name, Meaning(name.Name, bound)) with { IsGuess = broken is not null, IsDeclaration = isDeclared });
        }
    }

    private void Drop(NameSyntax name)
    {
        var plot = Owner.Base?.Plots.FirstOrDefault(own => own.Title == name.Name);
        var (row, declaration) = (Constraint(Owner.Base, name.Name), Owner.Base?.Find(name.Name));
        var isKept = (row is not null || plot is not null) && declaration?.Statement is not BaselineSyntax;
        Target?[] dropped = [row, declaration is null || isKept ? null : Target.Of(declaration), plot is null ? null : Target.Of(plot)];
        foreach (var target in dropped.OfType<Target>().DefaultIfEmpty())
            Add(name, target);
    }

    private void Item(CheckItemSyntax item)
    {
        switch (item)
        {
            case ClaimSyntax claim:
                _itemVariables[item] = Clauses(claim.Clauses, claim.Assertion, Bound.None);
                break;
            case ExampleSyntax example:
                Formulas(example.Printed.Select(cell => cell.Name), _itemVariables[item] = Clauses(example.Clauses, null, Bound.None));
                break;
            case TableSyntax table:
                _itemVariables[item] = Clauses(table.Clauses, null, Bound.None);
                break;
            case ErratumSyntax erratum:
                // A corrected claim stands alone. Anything else adds to the item that has its label.
                var (marked, variables) = _itemVariables.FirstOrDefault(own => own.Key.Label == erratum.Label);
                var correction = marked is ClaimSyntax || erratum.Cells.Count == 0 ? erratum.Correction : null;
                var bound = Clauses(erratum.Clauses, correction, correction is null ? variables ?? Bound.None : Bound.None);
                Formulas([erratum.Rows, .. correction is null ? erratum.Cells.Select(cell => cell.Name) : []], bound);
                break;
        }
    }

    /// <summary>Walks an item's clauses and its claim, and gives the variables that they bring.</summary>
    private Bound Clauses(ClausesSyntax clauses, AssertionSyntax? assertion, Bound bound)
    {
        InForce = clauses.With.Count == 0 ? Names : Names.With(clauses.With, new());
        foreach (var free in clauses.For)
            bound = free.Set is { } set ? Indices(new([new(free.Name, set)], null), bound) : Vary(free.Name, bound);
        var varied = assertion switch
        {
            ApproximationAssertion approximation => [approximation.Variable],
            ShapeAssertion shape => shape.Variables,
            _ => [],
        };
        bound = clauses.With.Select(own => own.Name).Concat(varied).Aggregate(bound, (outer, name) => Vary(name, outer));
        foreach (var replacement in clauses.With)
            Body(replacement, Indices(replacement.Over, bound));
        Formulas([.. clauses.For.SelectMany(free => Ends(free.Range)), .. clauses.When, .. clauses.Given], bound);
        Assignments(clauses.Fix, bound);
        foreach (var grid in clauses.Grids)
            Formulas([grid.Name, .. grid.Parts.SelectMany(part => new[] { part.From, part.To, part.Step })], bound);
        foreach (var name in clauses.Relax)
        {
            Add(name, Constraint(Names, name.Family));
            Subscripts(name, Constraint(Names, name.Family), bound);
        }

        if (assertion is UniqueRootAssertion root)
        {
            Formula(root.Function, Vary(root.Variable, bound));
            Formulas([root.From, root.To], bound);
        }
        else if (((assertion as StationaryAssertion)?.Point ?? (assertion as OptimumAssertion)?.Point) is { } point)
        {
            Assignments(point, bound);
        }
        else
        {
            Formulas(assertion?.Formulas() ?? [], bound);
        }

        return bound;
    }
}
