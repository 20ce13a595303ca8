using ImperfectEpq.Algebra;

namespace ImperfectEpq.Language;

/// <summary>
/// A formula as the user wrote it, with its names resolved and nothing folded. It is what a formula means: the reference evaluator
/// gives it a value, and the algebra derives from it. <see cref="StatedNodes"/> makes equal nodes one object.
/// </summary>
internal sealed class Stated(Form form, object? data, IReadOnlyList<Stated> operands, IReadOnlyList<Stated> variables, Location? location)
{
    private HashSet<Stated>? _free;

    public Form Form => form;
    public IReadOnlyList<Stated> Operands => operands;

    /// <summary>The variables that this node binds.</summary>
    public IReadOnlyList<Stated> Variables => variables;

    /// <summary>Where a fault of this node is reported.</summary>
    public Location? Location => location;

    /// <summary>What tells this node from another of its form, besides operands and variables.</summary>
    public object? Data => data;

    public Rational Number => (Rational)data!;
    public Function Function => (((Function, int))data!).Item1;

    /// <summary>Which of a family of functions a <see cref="Form.Call"/> applies.</summary>
    public int Order => (((Function, int))data!).Item2;

    public Sign Signs => (Sign)data!;
    public Diagnostic Fault => (Diagnostic)data!;
    public Declaration Declaration => (Declaration)data!;
    public LawRules Law => (LawRules)data!;
    public (bool Lower, bool Upper) Open => ((bool, bool))data!;

    /// <summary>Which unknown of a <see cref="Form.Solution"/> this is.</summary>
    public int Index => (int)data!;

    public VariableName Variable => (VariableName)data!;

    public bool IsCondition { get; } =
        form switch
        {
            Form.Comparison or Form.And or Form.Or or Form.Not => true,
            Form.Named or Form.Substitution => operands[0].IsCondition,
            Form.If => operands[1].IsCondition,
            Form.Variable => ((VariableName)data!).IsCondition,
            _ => false,
        };

    /// <summary>A name that is defined as 0. It may be a rate, so it counts among the free variables, to be varied for a limit.</summary>
    public bool IsZeroByName => form == Form.Named && operands[0] is { Form: Form.Number, Number.IsZero: true };

    public IReadOnlyCollection<Stated> Free => FreeSet;

    private HashSet<Stated> FreeSet => _free ??= FindFree();

    public bool DependsOn(Stated variable) => FreeSet.Contains(variable);

    /// <summary>Each distinct node once, operands first. Nodes that fail <paramref name="enter"/> are left out whole.</summary>
    public IReadOnlyList<Stated> Nodes(Func<Stated, bool>? enter = null)
    {
        var (seen, nodes) = (new HashSet<Stated>(), new List<Stated>());
        Visit(this);
        return nodes;

        void Visit(Stated node)
        {
            if (!seen.Add(node) || enter?.Invoke(node) == false)
                return;
            foreach (var operand in node.Operands)
                Visit(operand);
            nodes.Add(node);
        }
    }

    // Shares an operand's set where it can, which keeps memory in step with the graph.
    private HashSet<Stated> FindFree()
    {
        if (form == Form.Variable || IsZeroByName)
            return [this];
        var sets = new List<HashSet<Stated>>(operands.Count);
        var largest = new HashSet<Stated>();
        for (var i = 0; i < operands.Count; i++)
        {
            var isInside = variables.Count > 0 && (i == 0 || form is Form.Solution or Form.Mean);
            sets.Add(isInside ? [.. operands[i].FreeSet.Except(variables)] : operands[i].FreeSet);
            largest = sets[i].Count > largest.Count ? sets[i] : largest;
        }

        return sets.TrueForAll(set => set == largest || set.IsSubsetOf(largest)) ? largest : [.. sets.SelectMany(set => set)];
    }
}

/// <summary>What tells variables apart.</summary>
/// <param name="Name">The model's name, or for a variable of no other meaning <c>$</c> and its name.</param>
/// <param name="Copy">Above zero where the plain variable would capture a value that was handed in.</param>
/// <param name="IsCondition">Whether it stands for a condition.</param>
internal sealed record VariableName(string Name, int Copy = 0, bool IsCondition = false);
