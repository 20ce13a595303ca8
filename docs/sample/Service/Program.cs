using System.Text.Json.Serialization;
using ImperfectEpq;
using Lots;
using Microsoft.Extensions.Options;

var builder = WebApplication.CreateSlimBuilder(args);
builder.Services.Configure<Lot.Parameters>(builder.Configuration.GetSection("Lot"), binder => binder.ErrorOnUnknownConfiguration = true);
builder.Services.ConfigureHttpJsonOptions(json => json.SerializerOptions.TypeInfoResolverChain.Insert(0, Contracts.Default));

// The token is cancelled when the client hangs up.
var app = builder.Build();
app.MapGet("/lot", (IOptions<Lot.Parameters> configured, CancellationToken cancellation) => Solve(configured.Value, cancellation));
app.MapPost("/lot", (Lot.Parameters posted, CancellationToken cancellation) => Solve(posted, cancellation));
app.Run();

static IResult Solve(Lot.Parameters parameters, CancellationToken cancellation)
{
    try
    {
        return Results.Ok(new Lot(parameters).Solve(cancellation));
    }
    catch (ArgumentException refusal)
    {
        return Results.BadRequest(refusal.Message);
    }
}

[JsonSourceGenerationOptions(UseStringEnumConverter = true)]
[JsonSerializable(typeof(Lot.Parameters))]
[JsonSerializable(typeof(Lot.Solution))]
[JsonSerializable(typeof(SolveStatus))]
[JsonSerializable(typeof(string))]
internal sealed partial class Contracts : JsonSerializerContext;
