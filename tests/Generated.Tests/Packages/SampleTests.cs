using System.Net;
using System.Runtime.InteropServices;
using System.Text;
using System.Text.Json;
using System.Text.RegularExpressions;
using static ImperfectEpq.Tests.Feed;

namespace ImperfectEpq.Tests;

/// <summary>
/// The manual's web service. A build runs the same source generators and analyzers as NativeAOT, with reflection in JSON turned off.
/// Setting EPQ_NATIVE_AOT compiles it to native code too, which takes a C toolchain and a minute or two.
/// </summary>
[Collection(nameof(Feed))]
public sealed class SampleTests(Feed feed)
{
    [Fact]
    public async Task TheServiceSolvesWhatIsConfiguredAndWhatIsPosted()
    {
        var folder = Path.Combine(feed.Copy("docs/sample"), "Service");
        var command = Environment.GetEnvironmentVariable("EPQ_NATIVE_AOT") is null ? "build" : "publish";
        Run("dotnet", folder, [command, "-warnaserror", "-o", "out", .. feed.Restoring]);

        // The service has the package only through its library, and still gets the package's choice of instructions.
        if (command == "publish" && RuntimeInformation.ProcessArchitecture == Architecture.X64)
        {
            var options = Directory.GetFiles(folder, "Service.ilc.rsp", SearchOption.AllDirectories).Single();
            Assert.Contains("--instruction-set:avx2", File.ReadLines(options));
        }

        using var service = Start(Path.Combine(folder, "out", "Service"), folder, ["--urls", "http://127.0.0.1:0"]);
        try
        {
            using var client = new HttpClient(new HttpClientHandler { UseProxy = false }) { BaseAddress = await AddressOf(service) };

            // Q = sqrt(2*K*D/(h*s)) with s = 1 - D/(P*(1 - p)), unless the store's limit of 500/s is less.
            Close.Decision(1000, (await Read(client.GetAsync("lot"))).GetProperty("q").GetDouble());
            Close.Decision(Math.Sqrt(1e5), (await Read(Post("{}"))).GetProperty("q").GetDouble());
            Close.Decision(500, (await Read(Post("""{"p": 0.5}"""))).GetProperty("q").GetDouble());
            Close.Decision(0.5, (await Read(Post("""{"P": 5000, "k": 187.5}"""))).GetProperty("t").GetDouble());

            var none = await Read(Post("""{"space": -1}"""));
            Assert.Equal(("Infeasible", JsonValueKind.Null), (none.GetProperty("status").GetString(), none.GetProperty("cost").ValueKind));
            Assert.Contains("h > 0", (await Read(Post("""{"h": 0}"""), HttpStatusCode.BadRequest)).GetString(), StringComparison.Ordinal);

            Task<HttpResponseMessage> Post(string json) =>
                client.PostAsync("lot", new StringContent(json, Encoding.UTF8, "application/json"));
        }
        finally
        {
            service.Kill();
            await service.WaitForExitAsync();
        }
    }

    private static async Task<Uri> AddressOf(System.Diagnostics.Process service)
    {
        while (await service.StandardOutput.ReadLineAsync() is { } line)
        {
            if (Regex.Match(line, @"http://127\.0\.0\.1:\d+") is { Success: true } address)
            {
                // The service would block on its log if nothing read it.
                _ = service.StandardOutput.ReadToEndAsync();
                return new(address.Value);
            }
        }

        throw new InvalidOperationException(await service.StandardError.ReadToEndAsync());
    }

    private static async Task<JsonElement> Read(Task<HttpResponseMessage> request, HttpStatusCode expected = HttpStatusCode.OK)
    {
        using var response = await request;
        Assert.Equal(expected, response.StatusCode);
        return JsonElement.Parse(await response.Content.ReadAsStringAsync());
    }
}
