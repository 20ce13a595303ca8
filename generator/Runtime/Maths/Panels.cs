namespace ImperfectEpq.Runtime;

/// <summary>Adaptive quadrature: a range cut into panels, of which the worst is halved again and again.</summary>
internal ref struct Panels(Span<Panel> storage)
{
    public const int Capacity = 400;

    // Narrower than this, for its place on the axis, a panel's nodes run together.
    private const double NarrowestPanel = 1e-14;

    private readonly Span<Panel> _panels = storage;

    public int Count { get; private set; }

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

    public void Add(in Panel panel) => _panels[Count++] = panel;

    /// <summary>The panel to halve next, or -1 when the work is done or hopeless.</summary>
    public readonly int Worst(double elsewhere)
    {
        var total = Total;
        if (Count == _panels.Length || double.IsNaN(total.Error) || total.MeetsGoal(elsewhere))
            return -1;
        var worst = 0;
        for (var i = 1; i < Count; i++)
        {
            if (_panels[i].Estimate.Error > _panels[worst].Estimate.Error)
                worst = i;
        }

        return _panels[worst].Width > NarrowestPanel * Math.Abs(_panels[worst].Middle) ? worst : -1;
    }

    /// <summary>Halves a panel. Only those wider than <paramref name="narrowestNoisy"/> may plead noise, as there is noise beside a pole too.</summary>
    public void Split<T>(ref T body, int index, double narrowestNoisy)
        where T : struct, IFunction
    {
        var whole = _panels[index];
        var left = Panel.Measure(ref body, whole.From, whole.Middle, whole.AtFrom, whole.AtMiddle);
        var right = Panel.Measure(ref body, whole.Middle, whole.To, whole.AtMiddle, whole.AtTo);
        if (whole.Width > narrowestNoisy && Math.Min(left.Estimate.Error, right.Estimate.Error) > whole.Estimate.Error / 64)
            (left, right) = (left.ExcuseNoise(ref body), right.ExcuseNoise(ref body));
        _panels[index] = left;
        Add(right);
    }
}
