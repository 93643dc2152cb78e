using System.Globalization;
using MemberValidator.Members;
using MemberValidator.Models;
using MemberValidator.Storage;
using Microsoft.Extensions.Options;

namespace MemberValidator.Feedback;

/// <summary>Stores a batch of events and acts on them, in one transaction.</summary>
[Scoped]
internal sealed class FeedbackStore(
    EngineDatabase database,
    SigningKeys keys,
    DepartureRecorder departures,
    BatchInserter inserter,
    IOptions<FeedbackOptions> options,
    TimeProvider clock)
{
    private const string KeyPurpose = "feedback-ids";

    private DbContext Db => database.Context;

    /// <summary>Whether each event was new. Each must have a normalised address.</summary>
    public async Task<bool[]> StoreAsync(IReadOnlyList<FeedbackEvent> events, CancellationToken cancellationToken)
    {
        using var hasher = new KeyedHasher(await keys.GetAsync(KeyPurpose, cancellationToken));
        var fingerprints = events.Select(each => hasher.HexOf(IdentityOf(each))).ToArray();
        var emails = events.Select(each => each.Email!).Distinct().ToArray();
        return await Db.InTransactionRetryingDuplicatesAsync(
            async () =>
            {
                // Deliveries and blocks come by the thousand and take nobody off. They take the addresses' locks in shared mode, so that
                // they do not hold up signups and imports.
                await (events.All(each => each.Kind is FeedbackKind.Delivered or FeedbackKind.Blocked)
                    ? Db.LockAddressesToAdmitAsync(emails, cancellationToken)
                    : Db.LockAddressesToBarAsync(emails, cancellationToken));
                var known = await departures.LookUpAsync(emails, cancellationToken);
                var seen = await Db.Query<FeedbackRecord>().WhereIn(Db, record => record.Fingerprint, fingerprints)
                    .Select(record => record.Fingerprint).ToHashSetAsync(cancellationToken);
                var areNew = Array.ConvertAll(fingerprints, seen.Add);
                var records = events.Zip(fingerprints, RecordOf).Where((_, index) => areNew[index]).ToList();
                records.AddRange(await EscalateSoftBouncesAsync(records, cancellationToken));

                var requests = records.Select(SuppressionRequestOf).OfType<SuppressionRequest>().ToList();
                await departures.ApplyAsync(requests, known, cancellationToken);
                foreach (var record in records.Where(record => known.IsErased(record.Email!, record.ClientId)))
                    (record.Email, record.Diagnosis) = (null, null);
                await inserter.InsertAsync(records, cancellationToken);
                return areNew;
            },
            cancellationToken);
    }

    // What makes two reports the same event: the reporter's id, or else the same address, kind, client and time. A report with neither an
    // id nor a time cannot be recognised again, so it always counts as new.
    private static string IdentityOf(FeedbackEvent reported) => reported switch
    {
        { Id: [_, ..] id } => $"id {id}",
        { At: { } at } =>
            string.Create(CultureInfo.InvariantCulture, $"at {at.UtcTicks} {reported.Kind} {reported.ClientId} {reported.Email}"),
        _ => Guid.NewGuid().ToString(),
    };

    private static SuppressionRequest? SuppressionRequestOf(FeedbackRecord record) => record.Kind switch
    {
        FeedbackKind.HardBounce => new(record.Email!, SuppressionReason.Bounced, record.ClientId, record.At),
        FeedbackKind.Complaint => new(record.Email!, SuppressionReason.Complained, record.ClientId, record.At),
        FeedbackKind.Unsubscribe => new(record.Email!, SuppressionReason.Unsubscribed, record.ClientId, record.At),
        _ => null,
    };

    // A server's words may hold anything, and PostgreSQL takes neither a NUL nor half a surrogate pair.
    private static string? Storable(string? text)
    {
        var words = string.Concat((text ?? "").EnumerateRunes().Take(Lengths.Sentence / 2)
            .Select(rune => System.Text.Rune.IsControl(rune) ? " " : rune.ToString()));
        return string.IsNullOrWhiteSpace(words) ? null : string.Join(' ', words.Split(' ', StringSplitOptions.RemoveEmptyEntries));
    }

    private FeedbackRecord RecordOf(FeedbackEvent reported, string fingerprint) => new()
    {
        Fingerprint = fingerprint,
        Email = reported.Email,
        ClientId = reported.ClientId,
        Kind = reported.Kind,
        At = (clock.GetUtcNow() is var now && reported.At is { } at && at > DateTimeOffset.UnixEpoch && at < now ? at : now).UtcDateTime,
        Status = BounceClassifier.StatusOf(reported.Status, reported.Diagnosis),
        Diagnosis = Storable(reported.Diagnosis),
    };

    /// <summary>A hard bounce for each address that has now bounced softly on enough days.</summary>
    private async Task<List<FeedbackRecord>> EscalateSoftBouncesAsync(List<FeedbackRecord> fresh, CancellationToken cancellationToken)
    {
        var limit = options.Value.SoftBounceDays;
        var emails = fresh.Where(record => record.Kind == FeedbackKind.SoftBounce).Select(record => record.Email).ToHashSet();
        if (limit == 0 || emails.Count == 0)
            return [];

        var stored = await Db.Query<FeedbackRecord>().AsNoTracking().WhereIn(Db, record => record.Email, emails)
            .ToListAsync(cancellationToken);

        // Events arrive in any order, so a run of soft bounces is worked out from their own times. A stored hard bounce ends a run too:
        // otherwise a member whom an administrator has reinstated would be taken off again by the next soft bounce.
        return
        [
            .. from history in stored.Concat(fresh.Where(record => emails.Contains(record.Email))).GroupBy(record => record.Email)
               let start = history.Where(record => record.Kind is FeedbackKind.Delivered or FeedbackKind.HardBounce)
                   .Max(record => (DateTime?)record.At) ?? DateTime.MinValue
               let run = history.Where(record => record.Kind == FeedbackKind.SoftBounce && record.At > start).ToList()
               where run.DistinctBy(record => record.At.Date).Count() >= limit
               let last = run.MaxBy(record => record.At)
               select new FeedbackRecord
               {
                   Fingerprint = Guid.NewGuid().ToString("N"),
                   Email = last.Email,
                   ClientId = fresh.FindLast(record => record.Email == last.Email)!.ClientId,
                   Kind = FeedbackKind.HardBounce,
                   At = last.At,
                   Diagnosis = $"Soft bounces on {limit} days, with no delivery between.",
               },
        ];
    }
}
