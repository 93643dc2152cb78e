namespace MemberValidator.Benchmarks;

/// <summary>The import beside ways that write one row at a time.</summary>
internal static class PeerSpeed
{
    public static async Task RunAsync(Provider provider)
    {
        Report.Heading($"The import and its peers, {provider}");
        await using var database = await BenchDatabase.CreateAsync(provider);
        await using var host = await HostProcess.StartAsync(database);
        var csv = Workload.Csv(ImportSpeed.Rows);

        var rates = await Rounds.RunAsync(
            database,
            ("Engine, CSV, from upload to completed", () => host.ImportRateAsync(csv, ImportSpeed.Rows)),
            ("Rails, one create a row", () => RailsPeer.RateAsync(database)),
            ("Prepared upsert a row, syntax check only", () => UpsertPeer.RateAsync(database, rows: 20_000)));
        Report.AtLeast("Engine / Rails", rates[0] / rates[1], 40);
    }
}
