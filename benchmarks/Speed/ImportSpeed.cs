using MemberValidator.Engine.Tests.Verification.StandIns;

namespace MemberValidator.Benchmarks;

/// <summary>The import as hosts run it. Each host has a database of its own, or it would take the others' jobs.</summary>
internal static class ImportSpeed
{
    public const int Rows = 100_000;
    private const int AuditedRows = 40_000;

    public static async Task RunAsync(Provider provider)
    {
        Report.Heading($"Import {Rows:N0} rows, {provider}");
        var (csv, xlsx, auditedCsv) = (Workload.Csv(Rows), Workload.Xlsx(Rows), Workload.Csv(AuditedRows));
        var processorTimes = new Dictionary<HostProcess, double>();

        await using var database = await BenchDatabase.CreateAsync(provider);
        await using var host = await HostProcess.StartAsync(database);
        await host.ImportRateAsync(csv, Rows);
        var raw = await RawBulkLimit.CaptureAsync(database, Rows);

        using var dns = new DnsStandIn();
        await using var verifiedDatabase = await BenchDatabase.CreateAsync(provider);
        await using var verifying = await HostProcess.StartAsync(
            verifiedDatabase, [.. dns.Settings.Select(setting => $"--{setting.Key}={setting.Value}")]);

        await using var auditedDatabase = await BenchDatabase.CreateAsync(
            provider, migrate: async empty => (await HostProcess.StartSampleAsync(empty)).Dispose());
        await using var auditing = await HostProcess.StartSampleAsync(auditedDatabase);

        var zones = 0;
        var rates = await Rounds.RunAsync(
            database,
            ("Plain: CSV and no verifier, from upload to completed", () => RateAsync(host, csv, Rows)),
            ("The same as .xlsx", () => host.ImportRateAsync(xlsx, Rows)),
            ("For a client with a member limit", LimitedAsync),
            ("Raw bulk write of the same rows", raw.RateAsync),
            ("With the DNS verifier", VerifiedAsync),
            ($"In overrides-sample, audited ({AuditedRows:N0} rows)", AuditedAsync));

        Report.Figure(
            "The host's processor time a row: plain, DNS and audited",
            $"{processorTimes[host],9:N1}, {processorTimes[verifying]:N1} and {processorTimes[auditing]:N1} µs");
        Report.AtLeast("Plain / raw bulk write", rates[0] / rates[3], 0.6);
        Report.AtLeast(".xlsx / plain", rates[1] / rates[0], 0.5);
        Report.AtLeast("Limited / plain", rates[2] / rates[0], 0.9);
        Report.AtLeast("DNS / plain", rates[4] / rates[0], 0.6);
        Report.AtLeast("Audited / plain", rates[5] / rates[0], 0.25);

        async Task<double> RateAsync(HostProcess importer, byte[] file, int rows)
        {
            var before = importer.ProcessorTime;
            var rate = await importer.ImportRateAsync(file, rows);
            processorTimes[importer] = (importer.ProcessorTime - before).TotalMicroseconds / rows;
            return rate;
        }

        async Task<double> LimitedAsync()
        {
            var client = await host.CallAsync(HttpMethod.Post, "clients", new { name = $"Limited {Guid.NewGuid():N}", memberLimit = Rows });
            return await host.ImportRateAsync(csv, Rows, (long)client!["id"]!);
        }

        // New domains in every round, since the host remembers its answers.
        async Task<double> VerifiedAsync()
        {
            var zone = $"z{++zones}.example";
            dns.Set(Enumerable.Range(1, Workload.Domains).SelectMany(number => DnsStandIn.Mail($"d{number}.{zone}")));
            await verifiedDatabase.EmptyAsync();
            var rate = await RateAsync(verifying, Workload.Csv(Rows, zone: zone), Rows);
            await RequireOneForEachMemberAsync(verifiedDatabase, """ "EmailAddress" WHERE "VerifiedAt" IS NOT NULL """, Rows);
            return rate;
        }

        async Task<double> AuditedAsync()
        {
            await auditedDatabase.EmptyAsync();
            await auditedDatabase.ExecuteAsync($"""{(provider == Provider.Sqlite ? "DELETE FROM" : "TRUNCATE")} "AuditEntry" """);
            var rate = await RateAsync(auditing, auditedCsv, AuditedRows);
            await RequireOneForEachMemberAsync(
                auditedDatabase, """ "AuditEntry" JOIN "Member" ON "Member"."Id" = "RecordId" WHERE "Model" = 'Member' """, AuditedRows);
            return rate;
        }
    }

    private static async Task RequireOneForEachMemberAsync(BenchDatabase database, string from, int rows)
    {
        if (await database.CountAsync(from) is var count && count != Workload.AcceptedOf(rows))
            throw new InvalidOperationException($"{Workload.AcceptedOf(rows)} members were added, but there are {count} of{from}");
    }
}
