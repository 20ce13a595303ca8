using System.Linq.Expressions;
using System.Reflection;

namespace ImperfectEpq.Tests;

/// <summary>Any generated class, driven by name so that one test serves many models.</summary>
internal sealed class GeneratedModel
{
    private readonly object _instance;

    public GeneratedModel(Type type, IEnumerable<KeyValuePair<string, double>> values)
    {
        var parameters = Activator.CreateInstance(type.GetNestedType("Parameters")!)!;
        foreach (var (name, value) in values)
            parameters.GetType().GetProperty(name)!.SetValue(parameters, value);
        _instance = Activator.CreateInstance(type, parameters)!;
    }

    /// <summary>The batch method, and each vector kernel behind it whether or not this machine would choose it.</summary>
    public IEnumerable<string> BatchSuffixes =>
        ((string[])["", "512", "Vector"]).Where(suffix => Find("Hessian" + suffix, isBatch: true) is not null);

    public static Type TypeOf(string name) =>
        typeof(Models.Teng2013).Assembly.GetType("ImperfectEpq.Models." + name)
        ?? typeof(GeneratedModel).Assembly.GetType("ImperfectEpq.Tests." + name, true)!;

    /// <summary>A member of the solution.</summary>
    public Func<string, double> Solve()
    {
        var solution = _instance.GetType().GetMethod("Solve", [])!.Invoke(_instance, [])!;
        Assert.Equal(SolveStatus.Optimal, Read("Status"));
        return name => Convert.ToDouble(Read(name), null);

        object? Read(string name) => solution.GetType().GetProperty(name)!.GetValue(solution);
    }

    /// <summary>What Value, Gradient or Hessian gives at a point, in order.</summary>
    public double[] At(string method, double[] point) =>
        Find(method, isBatch: false)!.Invoke(_instance, [.. point.Cast<object>()]) switch
        {
            double value => [value],
            var result => [.. result!.GetType().GetProperties().Select(property => (double)property.GetValue(result)!)],
        };

    /// <summary>The same for each point that a batch method covers.</summary>
    public double[][] Batch(string method, string suffix, double[][] points, int decisions, int continuous)
    {
        var (batch, n) = (Find(method + suffix, isBatch: true)!, points.Length);
        double[][] outputs =
        [
            .. new[] { 1, continuous, continuous * (continuous + 1) / 2 }
                .Take(batch.GetParameters().Length - decisions)
                .Select(blocks => new double[blocks * n]),
        ];
        double[][] spans = [.. Enumerable.Range(0, decisions).Select(d => points.Select(point => point[d]).ToArray()), .. outputs];

        // Reflection cannot pass spans, but an expression can convert arrays to them.
        var call = Expression.Call(
            Expression.Constant(_instance),
            batch,
            batch.GetParameters().Zip(spans, (to, array) => Expression.Convert(Expression.Constant(array), to.ParameterType))
        );
        var covered = Expression.Lambda(call).Compile().DynamicInvoke() as int? ?? n;
        return [.. Enumerable.Range(0, covered).Select(i => outputs.SelectMany(blocks => blocks.Where((_, k) => k % n == i)).ToArray())];
    }

    private MethodInfo? Find(string name, bool isBatch) =>
        _instance
            .GetType()
            .GetMethods(BindingFlags.Instance | BindingFlags.Public | BindingFlags.NonPublic)
            .SingleOrDefault(method =>
                method.Name == name && method.GetParameters().Any(parameter => parameter.ParameterType.IsByRefLike) == isBatch
            );
}
