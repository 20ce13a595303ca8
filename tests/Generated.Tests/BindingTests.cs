using System.Text.Json;
using System.Text.Json.Serialization;
using ImperfectEpq.Models;
using Microsoft.Extensions.Configuration;

namespace ImperfectEpq.Tests;

/// <summary>Parameters and solutions in JSON and configuration.</summary>
public sealed partial class BindingTests
{
    private static readonly Dictionary<string, JsonSerializerOptions> Options = new()
    {
        ["plain"] = JsonSerializerOptions.Default,
        ["web"] = JsonSerializerOptions.Web,
        ["generated"] = Contracts.Default.Options,
        ["generated web"] = new(JsonSerializerOptions.Web) { TypeInfoResolver = Contracts.Default },
        ["spelt out"] = new()
        {
            PropertyNamingPolicy = JsonNamingPolicy.SnakeCaseLower,
            Converters = { new JsonStringEnumConverter(JsonNamingPolicy.KebabCaseLower) },
            NumberHandling =
                JsonNumberHandling.AllowNamedFloatingPointLiterals
                | JsonNumberHandling.WriteAsString
                | JsonNumberHandling.AllowReadingFromString,
            DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
            UnmappedMemberHandling = JsonUnmappedMemberHandling.Disallow,
        },
    };

    private static readonly JsonSerializerOptions InSmallPieces = new(JsonSerializerOptions.Web) { DefaultBufferSize = 8 };

    private static readonly JsonSerializerOptions WithoutZeros = new() { DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingDefault };

    public static TheoryData<string> AllOptions => [.. Options.Keys];

    [Fact]
    public void AParameterThatIsZeroIsNotReadBackAsItsDefault()
    {
        var json = JsonSerializer.Serialize(new Stored.Parameters { K = 0 }, WithoutZeros);
        Assert.Equal(0, JsonSerializer.Deserialize<Stored.Parameters>(json)!.K);
    }

    [Theory]
    [MemberData(nameof(AllOptions))]
    public void GivenValuesGoOverTheDefaults(string options)
    {
        Assert.Equal(new() { x = 7 }, JsonSerializer.Deserialize<Teng2013.Parameters>("""{"x": 7}""", Options[options]));
        Assert.Equal(new() { CT = 12 }, JsonSerializer.Deserialize<Ouyang2013.Parameters>("""{"CT": 12}""", Options[options]));
        Assert.Equal(new() { Ct = 12 }, JsonSerializer.Deserialize<Ouyang2013.Parameters>("""{"Ct": 12}""", Options[options]));
        var changed = new Ouyang2013.Parameters
        {
            CT = 0,
            Ct = 0.1 + 0.2,
            lambdaU = 0.07,
        };
        Assert.Equal(changed, RoundTrip(changed, Options[options]));
    }

    [Theory]
    [InlineData("web", """{"ct": 12}""", "'ct' is ambiguous. Write CT or Ct")]
    [InlineData("web", """{"CT": null}""", "'CT' is not a number")]
    [InlineData("plain", """{"CT": "12"}""", "'CT' is not a number")]
    [InlineData("plain", "[12]", "must be a JSON object")]
    [InlineData("spelt out", """{"CZ": 12}""", "no member 'CZ'")]
    public void BadJsonIsRefusedWithItsCause(string options, string json, string expected) =>
        Assert.Contains(
            expected,
            Assert.Throws<JsonException>(() => JsonSerializer.Deserialize<Ouyang2013.Parameters>(json, Options[options])).Message,
            StringComparison.Ordinal
        );

    [Fact]
    public async Task UnknownMembersAreSkippedInAStream()
    {
        using var stream = new MemoryStream([.. """[{"note": {"CT": [1, 2]}, "THETA": "0.02"}, {"more": [[]], "Ct": 1}]"""u8]);
        Assert.Equal(
            [new() { theta = 0.02 }, new() { Ct = 1 }],
            await JsonSerializer.DeserializeAsync<List<Ouyang2013.Parameters>>(stream, InSmallPieces)
        );
    }

    [Theory]
    [MemberData(nameof(AllOptions))]
    public void ASolutionIsReadBackWhateverItsStatus(string options)
    {
        Ouyang2013.Solution[] solutions =
        [
            new Ouyang2013().Solve(),
            new Ouyang2013().SolveWith(q: -1),
            .. Ouyang2013.SolveAll([new() { D = -1 }]),
        ];
        Assert.Equal([SolveStatus.Optimal, SolveStatus.Infeasible, SolveStatus.Invalid], solutions.Select(solution => solution.Status));

        // A record's text lists every member, the outputs too.
        Assert.All(solutions, solution => Assert.Equal(solution.ToString(), RoundTrip(solution, Options[options]).ToString()));
    }

    [Fact]
    public void ANumberThatDoesNotExistIsNull() =>
        Assert.Equal(
            """{"status":2,"reason":"No point was found that meets the ranges and constraints.","stoppedAtLimit":false"""
                + ""","q":null,"cost":null,"t":null}""",
            JsonSerializer.Serialize(new Stored().SolveWith(Q: 200), JsonSerializerOptions.Web)
        );

    [Fact]
    public void NamesThatDifferOnlyInCaseHaveTheirOwnKeysInConfiguration()
    {
        var configuration = new ConfigurationBuilder().AddCommandLine(["--Ct_mixed=0.5", "--ct=7", "--LAMBDAU=0.07"]).Build();
        Assert.Equal(new() { Ct = 0.5, lambdaU = 0.07 }, configuration.Get<Ouyang2013.Parameters>());
        Assert.Contains(", CT = 10, Ct = 2, Cp = 10, ", new Ouyang2013.Parameters { Ct = 2 }.ToString(), StringComparison.Ordinal);
        configuration["CT_upper"] = "12";
        Assert.Equal((12, 0.5), configuration.Get<Ouyang2013.Parameters>() is { } bound ? (bound.CT, bound.Ct) : default);
    }

    [Fact]
    public void AModelKeepsItsParametersWhateverHappensToThem()
    {
        var parameters = new Stored.Parameters { K = 80 };
        var model = new Stored(parameters);
        (parameters.K, model.Inputs.D) = (1, 1);
        Assert.Equal(new() { K = 80 }, model.Inputs);
        Assert.Equal([1000, 80], ((IModel)model).Parameters.Take(2).Select(parameter => parameter.Value));
    }

    private static T RoundTrip<T>(T value, JsonSerializerOptions options) =>
        JsonSerializer.Deserialize<T>(JsonSerializer.Serialize(value, options), options)!;

    [JsonSerializable(typeof(Teng2013.Parameters))]
    [JsonSerializable(typeof(Ouyang2013.Parameters), TypeInfoPropertyName = "OuyangParameters")]
    [JsonSerializable(typeof(Ouyang2013.Solution))]
    private sealed partial class Contracts : JsonSerializerContext;
}
