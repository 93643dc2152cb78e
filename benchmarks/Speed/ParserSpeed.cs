using System.Text.RegularExpressions;
using BenchmarkDotNet.Attributes;
using BenchmarkDotNet.Configs;
using BenchmarkDotNet.Jobs;
using BenchmarkDotNet.Loggers;
using BenchmarkDotNet.Running;
using BenchmarkDotNet.Toolchains.InProcess.Emit;
using MemberValidator.Addresses;

namespace MemberValidator.Benchmarks;

[MemoryDiagnoser]
public partial class ParserSpeed
{
    private const int Count = 900;
    private readonly string[] _addresses =
        [.. Workload.People(2 * Count).Select(person => person.Email).Where(email => email.Contains('@')).Take(Count)];

    public static void Run()
    {
        Report.Heading("Parse a clean ASCII address");
        var config = ManualConfig.CreateEmpty()
            .AddJob(Job.Default.WithToolchain(InProcessEmitToolchain.Instance))
            .AddLogger(NullLogger.Instance)
            .WithOptions(ConfigOptions.DisableLogFile)
            .WithArtifactsPath(Path.Combine(AppContext.BaseDirectory, "BenchmarkDotNet.Artifacts"));
        var reports = BenchmarkRunner.Run<ParserSpeed>(config)
            .Reports.ToDictionary(report => report.BenchmarkCase.Descriptor.WorkloadMethod.Name);
        var (engine, regex) = (reports[nameof(Engine)], reports[nameof(RailsRegex)]);
        var allocated = engine.GcStats.GetBytesAllocatedPerOperation(engine.BenchmarkCase) ?? -1;

        Report.Figure(
            "Engine, and the Rails regex source-generated",
            $"{engine.ResultStatistics!.Median,9:N1} and {regex.ResultStatistics!.Median:N1} ns");
        Report.AtLeast("Regex's time / engine's", regex.ResultStatistics.Median / engine.ResultStatistics.Median, 1);
        Report.Target("Bytes allocated", allocated, "none", allocated == 0);
    }

    [GeneratedRegex(
        @"\A[\w+\-.]+@[a-z\d\-]+(\.[a-z\d\-]+)*\.[a-z]+\z",
        RegexOptions.IgnoreCase | RegexOptions.ExplicitCapture | RegexOptions.CultureInvariant)]
    public static partial Regex RailsPattern();

    [Benchmark(OperationsPerInvoke = Count)]
    public int Engine() => Valid(email => AddressParser.Parse(email).IsValid);

    [Benchmark(OperationsPerInvoke = Count)]
    public int RailsRegex() => Valid(email => RailsPattern().IsMatch(email));

    private int Valid(Func<string, bool> isValid)
    {
        var valid = 0;
        foreach (var email in _addresses)
            valid += isValid(email) ? 1 : 0;
        return valid;
    }
}
