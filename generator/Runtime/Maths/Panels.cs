namespace ImperfectEpq.Runtime;

/// <summary>Adaptive quadrature: a range cut into panels, of which the worst is halved again and again.</summary>
internal ref struct Panels(Span<Panel> storage)
{
    public const int Capacity = 400;

    // On a range this narrow beside its ends the rounded nodes make a staircase of any integrand, which more panels cannot smooth.
    private const double NarrowRange = 1e-7;
    private const int NarrowCapacity = 24;

    // Narrower than this, for its place on the axis, a panel's nodes run together.
    private const double NarrowestPanel = 1e-14;

    // When both halves keep this share of a panel's error, the cause may be rounding in the integrand.
    private const double StubbornShare = 1.0 / 64;
    private const double ToweringHeight = 1e4;

    private readonly Span<Panel> _panels = storage;

    public int Count { get; private set; }

    public readonly bool IsFull => Count == _panels.Length;

    public readonly Estimate Total
    {
        get
        {
            Estimate total = default;
            foreach (ref readonly var panel in _panels[..Count])
                total += panel.Estimate;
            return total;
        }
    }

    public readonly ref readonly Panel this[int index] => ref _panels[index];

    /// <summary>How many panels are worth trying on a range of some length that has an end at a point.</summary>
    public static int CapacityFor(double length, double end) => length < NarrowRange * Math.Abs(end) ? NarrowCapacity : Capacity;

    public void Add(in Panel panel) => _panels[Count++] = panel;

    /// <summary>The panel to halve next, or -1 when the work is done or hopeless.</summary>
    public readonly int Worst(double elsewhere)
    {
        var total = Total;
        if (IsFull || double.IsNaN(total.Error) || total.MeetsGoal(elsewhere))
            return -1;
        var worst = 0;
        for (var i = 1; i < Count; i++)
        {
            if (_panels[i].Estimate.Error > _panels[worst].Estimate.Error)
                worst = i;
        }

        return _panels[worst].Width > NarrowestPanel * Math.Abs(_panels[worst].Middle) ? worst : -1;
    }

    public void Split<T>(ref T body, int index)
        where T : struct, IFunction
    {
        var whole = _panels[index];
        var left = Panel.Measure(ref body, whole.From, whole.Middle, whole.AtFrom, whole.AtMiddle);
        var right = Panel.Measure(ref body, whole.Middle, whole.To, whole.AtMiddle, whole.AtTo);
        if (Math.Min(left.Estimate.Error, right.Estimate.Error) > StubbornShare * whole.Estimate.Error && !Towers(whole))
            (left, right) = (left.ExcuseNoise(ref body), right.ExcuseNoise(ref body));
        _panels[index] = left;
        Add(right);
    }

    /// <summary>Whether a panel stands far above the average, as beside a pole. There is noise there too, but it excuses nothing.</summary>
    private readonly bool Towers(in Panel tall)
    {
        double width = 0;
        foreach (ref readonly var panel in _panels[..Count])
            width += panel.Width;
        return tall.Estimate.Magnitude / tall.Width > ToweringHeight * Total.Magnitude / width;
    }
}
