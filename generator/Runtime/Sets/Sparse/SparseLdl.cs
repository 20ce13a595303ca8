namespace ImperfectEpq.Runtime;

/// <summary>
/// The factors L D L' of a sparse symmetric matrix whose entries keep their places from one use to the next. It does not pivot, so the
/// signs of D are those of the eigenvalues.
/// </summary>
internal sealed class SparseLdl
{
    /// <summary>The multiplications that one factoring may take: about two seconds, and a solve takes some tens of them.</summary>
    public const long MostWork = 2_000_000_000;

    private readonly int[] _order;
    private readonly int[] _slots;

    // The upper triangle by columns, in the order of elimination. Entries that share a place are kept apart.
    private readonly int[] _start;
    private readonly int[] _rows;
    private readonly double[] _values;

    // L by columns, and the elimination tree.
    private readonly int[] _parent;
    private readonly int[] _lowerStart;
    private readonly int[] _lowerRows;
    private readonly double[] _lower;
    private readonly double[] _pivots;

    private readonly int[] _marks;
    private readonly int[] _filled;
    private readonly int[] _path;
    private readonly double[] _work;
    private readonly double[] _residual;

    public SparseLdl(int[] ranks, (int A, int B)[] entries)
    {
        var n = ranks.Length;
        _order = Ordering.Of(ranks, entries);
        (_start, _parent, _lowerStart, _marks, _filled, _path) = (
            new int[n + 1],
            new int[n],
            new int[n + 1],
            new int[n],
            new int[n],
            new int[n]
        );
        (_slots, _rows, _values) = (new int[entries.Length], new int[entries.Length], new double[entries.Length]);
        (Diagonal, _pivots, _work, _residual) = (new double[n], new double[n], new double[n], new double[n]);

        var place = _path;
        for (var k = 0; k < n; k++)
            place[_order[k]] = k;
        foreach (var (a, b) in entries)
            _start[Math.Max(place[a], place[b])]++;
        for (var k = 0; k < n; k++)
            _start[k + 1] += _start[k];
        for (var e = 0; e < entries.Length; e++)
        {
            var (a, b) = (place[entries[e].A], place[entries[e].B]);
            _rows[_slots[e] = --_start[Math.Max(a, b)]] = Math.Min(a, b);
        }

        CountFill();
        (_lowerRows, _lower) = (new int[_lowerStart[n]], new double[_lowerStart[n]]);
    }

    /// <summary>What is added to the diagonal, by node.</summary>
    public double[] Diagonal { get; }

    public static UnfitException TooDense() => new("too many of its decisions are tied to one another");

    public void Set(int entry, double value) => _values[_slots[entry]] = value;

    /// <summary>Factors the matrix, and gives the number of its negative eigenvalues, or -1 when a pivot vanishes.</summary>
    public int Factor()
    {
        var negatives = 0;
        for (var k = 0; k < _order.Length; k++)
        {
            if ((k & 4095) == 0 || _start[k + 1] - _start[k] > 4096)
                Interruption.Check();
            var top = Scatter(k);
            var pivot = _work[k] + Diagonal[_order[k]];
            _work[k] = 0;
            for (; top < _order.Length; top++)
            {
                var i = _path[top];
                var (value, end) = (_work[i], _lowerStart[i] + _filled[i]++);
                _work[i] = 0;
                for (var p = _lowerStart[i]; p < end; p++)
                    _work[_lowerRows[p]] -= _lower[p] * value;
                (_lowerRows[end], _lower[end]) = (k, value / _pivots[i]);
                pivot -= _lower[end] * value;
            }

            if (pivot == 0 || !double.IsFinite(_pivots[k] = pivot))
            {
                Array.Clear(_work);
                return -1;
            }

            negatives += pivot < 0 ? 1 : 0;
        }

        return negatives;
    }

    /// <summary>Solves for a right side in place, with one step of refinement to win back what small pivots lose.</summary>
    public void Solve(double[] vector)
    {
        var n = _order.Length;
        for (var k = 0; k < n; k++)
            _work[k] = _residual[k] = vector[_order[k]];
        Substitute(_work);
        for (var k = 0; k < n; k++)
        {
            _residual[k] -= Diagonal[_order[k]] * _work[k];
            for (var p = _start[k]; p < _start[k + 1]; p++)
            {
                _residual[_rows[p]] -= _values[p] * _work[k];
                _residual[k] -= _rows[p] == k ? 0 : _values[p] * _work[_rows[p]];
            }
        }

        Substitute(_residual);
        for (var k = 0; k < n; k++)
            (vector[_order[k]], _work[k]) = (_work[k] + _residual[k], 0);
    }

    private void Substitute(double[] x)
    {
        for (var k = 0; k < x.Length; k++)
        {
            for (var p = _lowerStart[k]; p < _lowerStart[k + 1]; p++)
                x[_lowerRows[p]] -= _lower[p] * x[k];
        }

        for (var k = x.Length - 1; k >= 0; k--)
        {
            x[k] /= _pivots[k];
            for (var p = _lowerStart[k]; p < _lowerStart[k + 1]; p++)
                x[k] -= _lower[p] * x[_lowerRows[p]];
        }
    }

    // Row k of L has an entry at each node on the tree's paths from the entries of column k up to k.
    private void CountFill()
    {
        var work = 0L;
        for (var k = 0; k < _order.Length; k++)
        {
            (_parent[k], _marks[k]) = (-1, k);
            for (var p = _start[k]; p < _start[k + 1]; p++)
            {
                for (var i = _rows[p]; _marks[i] != k; i = _parent[i])
                {
                    (_marks[i], _parent[i]) = (k, _parent[i] < 0 ? k : _parent[i]);
                    work += ++_filled[i];
                }
            }

            if (work > MostWork)
                throw TooDense();
        }

        for (var k = 0; k < _order.Length; k++)
            _lowerStart[k + 1] = _lowerStart[k] + _filled[k];
    }

    /// <summary>Spreads column k over the work array, and lists the places of row k of L at the end of the path, children first.</summary>
    private int Scatter(int k)
    {
        var top = _order.Length;
        (_marks[k], _filled[k]) = (k, 0);
        for (var p = _start[k]; p < _start[k + 1]; p++)
        {
            _work[_rows[p]] += _values[p];
            var length = 0;
            for (var i = _rows[p]; _marks[i] != k; i = _parent[i])
                (_path[length++], _marks[i]) = (i, k);
            while (length > 0)
                _path[--top] = _path[--length];
        }

        return top;
    }
}
