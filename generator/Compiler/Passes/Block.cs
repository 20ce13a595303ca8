namespace ImperfectEpq.Compiler;

/// <summary>
/// A program laid out so that costly work which only one arm of a selection needs can be skipped. A block runs when its
/// condition has the given truth; its steps are instructions and inner blocks, in order.
/// </summary>
internal sealed record Block(int Condition, bool When, IReadOnlyList<(int Instruction, Block? Inner)> Steps)
{
    // Below this cost a branch takes longer than the work that it would skip.
    private const int WorthSkipping = 12;
    private const int MaxNesting = 4;

    /// <param name="program">The program.</param>
    /// <param name="isGiven">Whether an instruction's value comes from outside, so that neither it nor its operands are needed.</param>
    public static Block Arrange(StraightLineProgram program, Func<int, bool> isGiven)
    {
        var top = new Arm(null, -1, true);
        var arms = ArmsOf(program, isGiven, top);
        var pending = Enumerable.Range(0, arms.Length).Where(i => arms[i] is not null && !isGiven(i)).ToList();
        foreach (var i in pending)
        {
            for (var arm = arms[i]; arm is not null; arm = arm.Outer)
                arm.Cost += Cost(program.Instructions[i]);
        }

        foreach (var i in pending)
        {
            while (arms[i] is { Outer: { } outer, Cost: < WorthSkipping })
                arms[i] = outer;
        }

        var done = Enumerable.Range(0, arms.Length).Select(isGiven).ToArray();
        return Fill(top);

        bool IsReady(int i) =>
            program.Instructions[i].Operands.All(operand => done[operand]) && arms[i]!.Path.All(arm => arm == top || done[arm.Condition]);

        Block Fill(Arm arm)
        {
            var steps = new List<(int, Block?)>();
            while (true)
            {
                foreach (var i in pending.Where(i => arms[i] == arm && IsReady(i)))
                {
                    steps.Add((i, null));
                    done[i] = true;
                }

                pending.RemoveAll(i => done[i]);
                if (pending.Where(IsReady).SelectMany(i => arms[i]!.Path).FirstOrDefault(inner => inner.Outer == arm) is not { } next)
                    return new(arm.Condition, arm.When, steps);
                steps.Add((-1, Fill(next)));
            }
        }
    }

    private static int Cost(Instruction instruction) =>
        instruction.Operation switch
        {
            _ when instruction.IsLeaf => 0,
            Operation.Divide or Operation.Sqrt => 4,
            _ => instruction.IsCall ? WorthSkipping : 1,
        };

    /// <summary>For each instruction, something that is the same for those that are needed under the same conditions.</summary>
    public static IReadOnlyList<object?> ArmsOf(StraightLineProgram program) => ArmsOf(program, _ => false, new(null, -1, true));

    /// <summary>For each instruction, the innermost arm that holds all its uses; null when it has none.</summary>
    private static Arm?[] ArmsOf(StraightLineProgram program, Func<int, bool> isGiven, Arm top)
    {
        var arms = new Arm?[program.Instructions.Count];
        foreach (var output in program.Outputs)
            arms[output] = top;
        for (var i = arms.Length - 1; i >= 0; i--)
        {
            var (operation, operands) = program.Instructions[i];
            for (var k = 0; k < operands.Length && arms[i] is { } own && !isGiven(i); k++)
            {
                var maySkip = operation == Operation.Select && k > 0;
                var nests = maySkip && (own.Path.Count() <= MaxNesting || program.Instructions[operands[k]].Body is not null);
                var arm = nests ? own.Inner(operands[0], k == 1) : own;
                arms[operands[k]] = arms[operands[k]] is { } earlier ? arm.Path.First(earlier.Path.Contains) : arm;
            }
        }

        return arms;
    }

    private sealed class Arm(Arm? outer, int condition, bool when)
    {
        private readonly Dictionary<(int, bool), Arm> _inner = [];

        public Arm? Outer => outer;
        public int Condition => condition;
        public bool When => when;
        public int Cost { get; set; }

        /// <summary>This arm, then those around it.</summary>
        public IEnumerable<Arm> Path => outer is null ? [this] : outer.Path.Prepend(this);

        public Arm Inner(int test, bool truth) =>
            _inner.TryGetValue((test, truth), out var arm) ? arm : _inner[(test, truth)] = new(this, test, truth);
    }
}
