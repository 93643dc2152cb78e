using System.Diagnostics;
using System.Globalization;
using Npgsql;

namespace MemberValidator.Benchmarks;

/// <summary>ActiveRecord with one create for each row. It needs Debian's ruby-activerecord, ruby-sqlite3 and ruby-pg.</summary>
internal static class RailsPeer
{
    public const int Rows = 2_000;

    public static async Task<double> RateAsync(BenchDatabase database)
    {
        var list = Path.Combine(database.Folder, "rails.csv");
        await File.WriteAllBytesAsync(list, Workload.Csv(Rows));
        var target = "sqlite";
        if (database.Provider == Provider.PostgreSql && new NpgsqlConnectionStringBuilder(database.ConnectionString) is var server)
            target = $"postgres://{server.Username}@{server.Host}:{server.Port}/{server.Database}";

        var script = Path.Combine(AppContext.BaseDirectory, "rails_baseline.rb");
        using var ruby = Process.Start(new ProcessStartInfo("ruby", [script, list, target]) { RedirectStandardOutput = true })!;
        var output = await ruby.StandardOutput.ReadToEndAsync();
        return output.Contains($"{Workload.AcceptedOf(Rows)} accepted", StringComparison.Ordinal)
            ? double.Parse(output.Trim().Split('\n')[^1].Split(' ')[0], CultureInfo.InvariantCulture)
            : throw new InvalidOperationException(
                $"The Rails peer failed. Install ruby-activerecord, ruby-sqlite3 and ruby-pg. It said: {output}");
    }
}
