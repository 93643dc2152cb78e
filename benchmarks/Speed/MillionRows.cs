namespace MemberValidator.Benchmarks;

/// <summary>What size does to the import's rate and memory, and to pre-flight.</summary>
internal static class MillionRows
{
    private const int Million = 1_000_000;

    // A list of this many rows has a little over a million members.
    private const int Filling = 1_112_000;

    public static async Task RunAsync(Provider provider)
    {
        Report.Heading($"A million rows, {provider}");
        await using var large = await BenchDatabase.CreateAsync(provider);
        var smallList = Workload.Csv(ImportSpeed.Rows);

        var smallPeak = await PeakOfNewHostAsync(large, smallList, ImportSpeed.Rows);
        var largePeak = await PeakOfNewHostAsync(large, Workload.Csv(Million), Million);
        Report.Figure("Peak memory of a new host, 100,000 rows", $"{smallPeak,9:N0} MB");
        Report.Under("Peak memory of a new host, 1,000,000 rows, in MB", largePeak, 300);
        Report.Under("1,000,000 / 100,000", largePeak / smallPeak, 1.5);

        await using (var host = await HostProcess.StartAsync(large))
        {
            var small = await Rounds.RunAsync(
                large, ("100,000 rows into an empty table", () => host.ImportRateAsync(smallList, ImportSpeed.Rows)));
            await large.EmptyAsync();
            await host.ImportRateAsync(Workload.Csv(Filling, seed: 2), Filling);
            await PreFlightSpeed.CompareAsync(large);

            var full = await host.ImportRateAsync(Workload.Csv(Million, seed: 3), Million);
            Report.Rate("1,000,000 rows into a table of 1,000,000", [full]);
            Report.AtLeast("Full table / empty table", full / small[0], 0.6);
        }
    }

    private static async Task<double> PeakOfNewHostAsync(BenchDatabase database, byte[] list, int rows)
    {
        await database.EmptyAsync();
        await using var host = await HostProcess.StartAsync(database);
        await host.ImportRateAsync(list, rows);
        return host.PeakMegabytes;
    }
}
