using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Unicode;
using MemberValidator.Addresses;
using MemberValidator.Models;
using MemberValidator.People;
using Microsoft.AspNetCore.Http;

namespace MemberValidator.Web;

/// <summary>The model of <c>People</c>.</summary>
public sealed class PersonModel
{
    /// <summary>Null until an address has been looked up.</summary>
    public string? Email { get; internal init; }

    public bool WasJustErased { get; internal init; }

    /// <summary>The names of the clients that hold something on the address, by their ids.</summary>
    public IReadOnlyDictionary<long, string> Clients { get; internal init; } = new Dictionary<long, string>();

    public IReadOnlyList<MemberBase> Members { get; internal init; } = [];

    public IReadOnlyList<SuppressionBase> Suppressions { get; internal init; } = [];

    /// <summary>The latest ones, newest first.</summary>
    public IReadOnlyList<(FeedbackKind Kind, DateTime At, string? Diagnosis)> Events { get; internal init; } = [];

    /// <summary>How many records there are of each kind that has any.</summary>
    public IReadOnlyList<(string Table, int Count)> Counts { get; internal init; } = [];
}

/// <summary>Everything is posted and answered in place, since a redirect would put the address in logs and histories.</summary>
[Scoped]
internal sealed class PersonPages(PageRequest page, PersonFinder finder, PeopleService people)
{
    private const int MaxEvents = 20;

    private static readonly JsonSerializerOptions Readable =
        new() { WriteIndented = true, Encoder = JavaScriptEncoder.Create(UnicodeRanges.All) };

    private string? Email => AddressParser.ParseStorable(page.Form["email"]).Email;

    public Task<IResult> FormAsync() => Task.FromResult(page.View("People", new PersonModel()));

    public async Task<IResult> FindAsync()
    {
        if (Email is not { } email)
        {
            page.Form.Refuse("email", page.Text["pages.people.no_address"]);
            return await FormAsync();
        }

        var (_, found) = await finder.FindAsync(email, null, page.Aborted);
        var records = found.SelectMany(each => each.Records).ToList();
        return page.View("People", new PersonModel
        {
            Email = email,
            Clients = (await people.ClientsInAsync(found, page.Aborted)).ToDictionary(client => client.Id, client => client.Name),
            Members = [.. records.OfType<MemberBase>()],
            Suppressions = [.. records.OfType<SuppressionBase>()],
            Events =
            [
                .. records.OfType<FeedbackRecord>().OrderByDescending(each => each.At).Take(MaxEvents)
                    .Select(each => (each.Kind, each.At, each.Diagnosis ?? each.Status)),
            ],
            Counts = [.. found.Where(each => each.Records.Count > 0).Select(each => (each.Table.Name, each.Records.Count))],
        });
    }

    public async Task<IResult> ExportAsync() => Email is not { } email
        ? await FindAsync()
        : Results.File(
            JsonSerializer.SerializeToUtf8Bytes(await people.ExportAsync(email, null, page.Aborted), Readable),
            "application/json", "person.json");

    public async Task<IResult> EraseAsync()
    {
        var clientId = FormValues.Id(page.Form["clientId"]);
        if (clientId is null && page.Form["clientId"].Length > 0)
            return page.NotFound();
        if (!page.Form.IsChecked("sure"))
            page.Form.Refuse("sure", page.Text["pages.people.erase.unsure"]);
        if (Email is not { } email || page.Form.Errors.Count > 0)
            return await FindAsync();

        try
        {
            if (!await people.EraseAsync(email, clientId, page.Aborted))
                return page.NotFound();
        }
        catch (RecordInvalidException refused)
        {
            page.Form.Refuse(field: null, refused.Message);
            return await FindAsync();
        }

        page.Form["email"] = "";
        return page.View("People", new PersonModel { WasJustErased = true });
    }
}
