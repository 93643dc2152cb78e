using System.Globalization;
using System.Text.Json;
using MemberValidator.Models;
using MemberValidator.Validation;

namespace MemberValidator.Imports;

/// <summary>What an import that is queued or running has to do. Stored as its number.</summary>
internal enum ImportTask
{
    ReadFile = 0,
    ReleaseHeldRows = 1,
    Undo = 2,
}

/// <summary>What a job needs to know of the request that started it. Stored as <see cref="ImportBase.Request"/>.</summary>
internal sealed record ImportRequest
{
    public ImportChoices Choices { get; init; } = new();

    /// <summary>The language that the refusals are worded in.</summary>
    public string Culture { get; init; } = "";

    public ImportTask Task { get; init; }

    /// <summary>By a question's id, whether its rows are subscribed.</summary>
    public IReadOnlyDictionary<int, bool> Answers { get; init; } = new Dictionary<int, bool>();

    /// <summary>Who asked for the task; null in a request that version 0.1.0 stored.</summary>
    public string? ActorName { get; init; }

    public bool Permission { get; init; }

    public bool ByAdministrator { get; init; }

    /// <summary>A dry run of a draft keeps its upload for a while, so that it can be imported next.</summary>
    public bool KeepsUpload { get; init; }

    public static ImportRequest Of(ImportBase import) => JsonSerializer.Deserialize<ImportRequest>(import.Request)!;

    public bool? AnswerTo(int question) => Answers.TryGetValue(question, out var answer) ? answer : Choices.UnclearIsSubscribed;

    public ImportRequest By(Actor actor) =>
        this with { ActorName = actor.Name, ByAdministrator = actor.IsAdministrator, Culture = CultureInfo.CurrentUICulture.Name };

    public Actor ActorOf(ImportBase import) =>
        new(ActorName ?? import.VouchedBy ?? "", ByAdministrator, ByAdministrator ? null : import.ClientId);

    /// <summary>The instance that runs the import may know fewer cultures than the one that took the upload.</summary>
    public CultureInfo UiCulture() =>
        Array.Find(CultureInfo.GetCultures(CultureTypes.AllCultures), known => known.Name == Culture) ?? CultureInfo.InvariantCulture;

    public string ToJson() => JsonSerializer.Serialize(this);
}
