using System.Diagnostics;

namespace MemberValidator.Benchmarks;

internal static class Report
{
    /// <summary>Wrong results. A missed speed target is reported, and is not one.</summary>
    public static int Failures { get; private set; }

    public static void Heading(string text) => Console.WriteLine($"\n## {text}");

    public static void Figure(string what, string value) => Console.WriteLine($"{what,-66} {value}");

    public static void Rate(string what, IReadOnlyList<double> rates) =>
        Figure(what, $"{Median(rates),9:N0} /s   ({rates.Min():N0} to {rates.Max():N0})");

    public static void Target(string what, double value, string target, bool isMet) =>
        Figure(what, $"{value,9:N2}      target {target}: {(isMet ? "met" : "MISSED")}");

    public static void AtLeast(string what, double value, double least) => Target(what, value, $"at least {least}", value >= least);

    public static void Under(string what, double value, double most) => Target(what, value, $"under {most}", value < most);

    public static void Check(string what, bool holds)
    {
        Failures += holds ? 0 : 1;
        Figure(what, holds ? "ok" : "FAILED");
    }

    public static double Median(IEnumerable<double> values) => Percentile(values, 0.5);

    public static double Percentile(IEnumerable<double> values, double share)
    {
        var sorted = values.Order().ToList();
        return sorted[(int)((sorted.Count - 1) * share)];
    }

    public static async Task<double> SecondsAsync(Func<Task> work)
    {
        var start = Stopwatch.GetTimestamp();
        await work();
        return Stopwatch.GetElapsedTime(start).TotalSeconds;
    }
}
