namespace ImperfectEpq.Numerics;

internal readonly partial struct Ball
{
    /// <summary>e^x = (e^(x/2^n))^(2^n) for an exact x of moderate size, in plain integers because all else is built on it.</summary>
    public Ball ExpOfExact()
    {
        if (IsZero)
            return this + 1;
        var squarings = (int)Math.Max(SizeBits + (int)Math.Sqrt(Precision), 0);
        var bits = Precision + squarings + 2 * BallMaths.GuardBits;
        var length = Limbs.RoomFor(bits);
        var room = 5 * length <= Limbs.MostOnStack ? stackalloc ulong[5 * length] : new ulong[5 * length];
        var (forTerm, forSum, forProduct) = (length, 2 * length, 3 * length);
        var small = Limbs.Shift(_size, _exponent + bits - squarings, room);
        var term = Limbs.Shift(OneLimb, bits, room[forTerm..]);
        var sum = Limbs.Shift(OneLimb, bits, room[forSum..]);
        for (var j = 1U; !term.IsEmpty; j++)
        {
            term = Limbs.Divide(Limbs.Shift(Limbs.Multiply(term, small, room[forProduct..]), -bits, room[forTerm..]), j);
            sum = _sign < 0 && j % 2 == 1 ? Limbs.Subtract(sum, term, room[forSum..]) : Limbs.Add(sum, term, room[forSum..]);
        }

        long exponent = -bits;
        for (var i = 0; i < squarings; i++)
        {
            var square = Limbs.Multiply(sum, sum, room[forProduct..]);
            var excess = Limbs.BitLength(square) - bits;
            sum = Limbs.Shift(square, -excess, room[forSum..]);
            exponent = 2 * exponent + excess;
        }

        // Each term is off by under three units and each squaring by two more, so the series starts within a relative
        // 2^(BallMaths.GuardBits - bits). A squaring doubles that, which leaves it far below the last bit kept.
        return Rounded(sum, 1, Magnitude.Of(sum).Scale(-Precision), exponent, Precision);
    }

    private static ReadOnlySpan<ulong> OneLimb => [1];
}
