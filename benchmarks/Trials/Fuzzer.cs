using System.Diagnostics;
using System.Text;

namespace MemberValidator.Benchmarks;

/// <summary>
/// What to start from, what to splice in, and a check that throws on a fault and otherwise names the input's kind of outcome.
/// </summary>
internal sealed record FuzzTarget(Func<IEnumerable<byte[]>> Seeds, string[] Words, Func<byte[], string> Check);

/// <summary>Mutates inputs at random, and breeds from those that give an outcome not seen before. It is not guided by coverage.</summary>
internal static class Fuzzer
{
    private const int MaxInputBytes = 64 * 1024;
    private static readonly TimeSpan Slow = TimeSpan.FromSeconds(10);

    public static IReadOnlyDictionary<string, FuzzTarget> Targets { get; } = new Dictionary<string, FuzzTarget>
    {
        ["addresses"] = FuzzTargets.Addresses,
        ["formats"] = FuzzTargets.Formats,
        ["columns"] = FuzzTargets.Columns,
        ["bounces"] = BounceFuzzing.Target,
    };

    public static void Run(string name, FuzzTarget target, TimeSpan duration)
    {
        var seed = Random.Shared.Next();
        Report.Heading($"Fuzz {name} for {duration.TotalMinutes} minutes, seed {seed}");
        var (random, corpus, outcomes, faults) = (new Random(seed), target.Seeds().ToList(), new HashSet<string>(), new HashSet<string>());
        var (clock, runs) = (Stopwatch.StartNew(), 0L);
        for (; clock.Elapsed < duration; runs++)
        {
            var input = corpus[random.Next(corpus.Count)];
            for (var changes = random.Next(1, 5); changes > 0; changes--)
                input = Mutate(input, random, corpus, target.Words);

            try
            {
                var started = clock.Elapsed;
                if (outcomes.Add(target.Check(input)))
                    corpus.Add(input);
                if (clock.Elapsed - started > Slow)
                    throw new TimeoutException($"One input took over {Slow.TotalSeconds} s.");
            }
            catch (Exception fault)
            {
                if (faults.Add($"{fault.GetType()} {fault.Data["kind"] ?? fault.TargetSite}"))
                    Keep(name, input, fault);
            }
        }

        Report.Check($"{runs:N0} inputs, {outcomes.Count:N0} kinds of outcome, {faults.Count} faults", faults.Count == 0);
    }

    private static void Keep(string name, byte[] input, Exception fault)
    {
        var path = Path.Combine(Directory.CreateDirectory(Path.Combine("artifacts", "fuzz")).FullName, $"{name}-{Guid.NewGuid():N}");
        File.WriteAllBytes(path, input);
        Console.WriteLine($"{path}\n{fault}\n");
    }

    private static byte[] Mutate(byte[] input, Random random, List<byte[]> corpus, string[] words)
    {
        var at = random.Next(input.Length + 1);
        var end = Math.Min(input.Length, at + random.Next(1, 12));
        var (before, part, after) = (input[..at], input[at..end], input[end..]);
        var word = Encoding.UTF8.GetBytes(words[random.Next(words.Length)]);
        var other = corpus[random.Next(corpus.Count)];
        byte[] mutated = random.Next(9) switch
        {
            0 => [.. before, .. after],
            1 => [.. before, .. word, .. after],
            2 or 3 => [.. before, .. word, .. part, .. after],
            4 => [.. before, .. Enumerable.Repeat(part, random.Next(2, 80)).SelectMany(bytes => bytes), .. after],
            5 => [.. before, .. other[random.Next(other.Length + 1)..]],
            6 when Rune.TryCreate(random.Next(0x20000), out var rune) =>
                [.. before, .. Encoding.UTF8.GetBytes(rune.ToString()), .. part, .. after],
            _ => [.. before, .. part.Select((value, index) => index == 0 ? (byte)random.Next(256) : value), .. after],
        };
        return mutated.Length > MaxInputBytes ? input : mutated;
    }
}
