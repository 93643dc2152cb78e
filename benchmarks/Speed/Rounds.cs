namespace MemberValidator.Benchmarks;

internal static class Rounds
{
    private const int WarmUps = 2;
    private const int Measured = 3;

    /// <summary>
    /// Runs each way in turn, round after round, on emptied tables, so that a slow minute falls on all alike. Returns medians.
    /// </summary>
    public static async Task<double[]> RunAsync(BenchDatabase database, params (string Name, Func<Task<double>> RateAsync)[] ways)
    {
        var rates = Array.ConvertAll(ways, _ => new List<double>());
        for (var round = -WarmUps; round < Measured; round++)
        {
            foreach (var (index, way) in ways.Index())
            {
                await database.EmptyAsync();
                var rate = await way.RateAsync();
                if (round >= 0)
                    rates[index].Add(rate);
            }
        }

        foreach (var (way, measured) in ways.Zip(rates))
            Report.Rate(way.Name, measured);
        return Array.ConvertAll(rates, Report.Median);
    }
}
