namespace ImperfectEpq.Tests;

/// <summary>A model whose answers are known by hand: Q = sqrt(2*K*D/h) and cost = sqrt(2*K*D*h), unless the store is too small.</summary>
internal static class Lots
{
    public const string Model = """
        model Lots "Economic order quantity"
        param K = 50 "order cost"
        param D = 100, h = 1, room = 1000, beta1 = 0
        assume K, D, h > 0
        decide Q in (0, inf) "lot size"
        cycle = Q/D
        minimize cost = K*D/Q + h*Q/2
        require store: 2*Q <= room
        output large = Q > 150

        """;

    /// <summary>A folder with the model in lots.epq.</summary>
    public static Scratch Folder()
    {
        var folder = new Scratch();
        folder.Write("lots.epq", Model);
        return folder;
    }
}
