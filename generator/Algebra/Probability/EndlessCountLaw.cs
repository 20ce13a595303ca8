namespace ImperfectEpq.Algebra;

/// <summary>A law on all of 0, 1, 2, ... Its probabilities times a ratio to the power k are a multiple of another such law.</summary>
internal abstract record EndlessCountLaw : CountLaw
{
    public override Bounds Support => NotNegative;

    /// <summary>ratio^k * Mass(k), as a factor that is free of k times a weight that falls geometrically or faster.</summary>
    public abstract (Expr Factor, Expr Weight) Tilted(Expr k, Expr ratio);

    /// <summary>The sum of k^degree * ratio^k * Mass(k) over k > last >= 0, where it converges.</summary>
    public abstract Expr Beyond(Expr last, int degree, Expr ratio);
}
