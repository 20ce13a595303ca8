using System.Text.RegularExpressions;
using ImperfectEpq.Language;

namespace ImperfectEpq.Tests.Compiler;

public sealed partial class MutatedModelTests
{
    private static readonly string[] Words =
    [
        "0",
        "1",
        "inf",
        "(-1)",
        "e",
        "E",
        "diff",
        "sum",
        "min",
        "subs",
        "limit",
        "exp",
        "(1 > 0)",
        "(1/0)",
    ];

    public static TheoryData<int> Seeds => [.. Enumerable.Range(0, 60)];

    [Theory]
    [MemberData(nameof(Seeds))]
    public void ADamagedModelCompilesOrIsRefusedWithAPlace(int seed)
    {
        var random = new Random(seed);
        var names = ShippedFiles.ModelNames.ToList();
        var text =
            seed % 2 == 0 ? RandomModels.Text(seed) : ShippedFiles.Read(ShippedFiles.PathOfModel(names[random.Next(names.Count)])!).Text;
        text = Ignored().Replace(text, "");
        text = seed % 3 == 0 ? TextMutator.Mutate(text, random) : SwapWord(SwapWord(text, random), random);
        Assert.All(ModelText.Refusals(text), error => Assert.InRange(error.Location.End, 0, error.Location.File.Text.Length));
    }

    // Most damage to characters stops at the parser. A swapped word gets through to the algebra.
    private static string SwapWord(string text, Random random)
    {
        var words = Word().Matches(text);
        var target = words[random.Next(words.Count)];
        var word = random.Next(2) == 0 ? Words[random.Next(Words.Length)] : words[random.Next(words.Count)].Value;
        return text.Remove(target.Index, target.Length).Insert(target.Index, word);
    }

    [GeneratedRegex(@"[\w.]+")]
    private static partial Regex Word();

    [GeneratedRegex("import .*|#.*|(?<!plot) \"[^\"]*\"")]
    private static partial Regex Ignored();
}
