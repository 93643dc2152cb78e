using CsCheck;

namespace MemberValidator.Engine.Tests.Addresses;

internal static class Seeded
{
    /// <summary>The same values on every run. CsCheck's own seed fixes only the first of a sample.</summary>
    public static List<T> Draw<T>(Gen<T> generator, int count)
    {
        var random = new PCG(1, 20_261_220);
        return [.. Enumerable.Range(0, count).Select(number => generator.Generate(random, null, out _))];
    }
}
