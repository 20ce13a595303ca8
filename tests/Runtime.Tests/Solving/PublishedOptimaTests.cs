namespace ImperfectEpq.Tests;

/// <summary>Optima of published models, against values from Shared/reference.py.</summary>
public class PublishedOptimaTests
{
    [Fact]
    public void Teng() => Papers.Teng().HasOptimum(701298.7114685763, 1090.1244253581435, 0.11559617755268832);

    [Fact]
    public void WithFreeHoldingThereIsNoBestLot()
    {
        Papers.Teng(h: 0).HasNoOptimum(SolveStatus.NotAttained);
        Papers.Ouyang(hv1: 0).HasNoOptimum(SolveStatus.NotAttained);
    }

    [Fact]
    public void Ouyang() => Papers.Ouyang().HasOptimum(1423.0947317120665, 0.0018937546819157909, 244.11998235648105, 3);

    [Fact]
    public void Hsu() => Papers.Hsu().HasOptimum(640354.4597562713, 988.8098001666423, 0.1036892044456533);

    [Fact]
    public void HsuInAThinRegionBesideAPole() =>
        Papers.Hsu(a: 70000, c: 25, v: 20, beta2: 0.3).HasOptimum(1601381.3219777916, 140.18198706991956, 0.15161757845094953);

    [Fact]
    public void TaiComplete() => Papers.Tai(complete: true).HasOptimum(6165.995465096739, 0.19961799376801123, 0.2891445905401827);

    [Fact]
    public void TaiCompleteWithAnEmptyPhase() =>
        Papers.Tai(complete: true, cs: 1).HasOptimum(4892.05431974463, 0.0893607132816182, 0.748927882741181);

    [Fact]
    public void TaiPartial() => Papers.Tai(complete: false).HasOptimum(6181.965281628007, 0.1976925790554412, 0.28705334829089835);

    [Fact]
    public void TaiPartialWithTwoDependentConstraintsActive() =>
        Papers.Tai(complete: false, beta: 0.8).HasOptimum(6231.41451849316, 0.203082415835403, 0.280435823225187);
}
