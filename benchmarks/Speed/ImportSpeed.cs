namespace MemberValidator.Benchmarks;

internal static class ImportSpeed
{
    public const int Rows = 100_000;

    public static async Task RunAsync(Provider provider)
    {
        Report.Heading($"Import {Rows:N0} rows, {provider}");
        await using var database = await BenchDatabase.CreateAsync(provider);
        await using var host = await HostProcess.StartAsync(database);
        var (csv, xlsx) = (Workload.Csv(Rows), Workload.Xlsx(Rows));
        await host.ImportRateAsync(csv, Rows);
        var limit = await RawBulkLimit.CaptureAsync(database, Rows);

        var rates = await Rounds.RunAsync(
            database,
            ("Engine, CSV, from upload to completed", () => host.ImportRateAsync(csv, Rows)),
            ("Engine, .xlsx", () => host.ImportRateAsync(xlsx, Rows)),
            ("Limit: raw bulk write of the same rows", limit.RateAsync),
            ("Rails, one create a row", () => RailsPeer.RateAsync(database)),
            ("Prepared upsert a row, syntax check only", () => UpsertPeer.RateAsync(database, rows: 20_000)));

        Report.AtLeast("Engine / Rails", rates[0] / rates[3], 40);
        Report.AtLeast("Engine / limit", rates[0] / rates[2], 0.5);
        Report.AtLeast(".xlsx / CSV", rates[1] / rates[0], 0.5);
    }
}
