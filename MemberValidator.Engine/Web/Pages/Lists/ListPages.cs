using MemberValidator.Models;
using MemberValidator.Storage;
using Microsoft.AspNetCore.Http;

namespace MemberValidator.Web;

/// <summary>The model of <c>Lists/Index</c>, which shows spam traps, reservations, blocks and allows, or suppressions.</summary>
public sealed class ListModel
{
    public Listing<(long Id, string Value, string? Detail, string? ClientName, DateTime CreatedAt)> Entries { get; internal init; } = null!;

    /// <summary>The form that adds an entry.</summary>
    public IReadOnlyList<FormField> Fields { get; internal init; } = [];
}

/// <summary>What the operator's lists share: search, add and remove.</summary>
internal abstract class ListPages<T>(PageRequest page, string route, string valueProperty)
    where T : EngineRecord
{
    /// <summary>Makes the rules ask for a client. Zero would mean one that is new in the same save.</summary>
    protected const long NoSuchClient = long.MaxValue;

    protected PageRequest Page => page;

    protected FormState Form => page.Form;

    protected long? ChosenClient => Form["clientId"].Length == 0 ? null : Typed.Id(Form["clientId"]) is > 0 and var id ? id : NoSuchClient;

    public async Task<IResult> ListAsync()
    {
        Form["q"] = page.Query("q");
        var records = Form["q"].Length == 0
            ? await page.NewestAsync(page.Db.Query<T>())
            : await page.StartingWithAsync(page.Db.Query<T>(), valueProperty, SearchText.AsStored(Form["q"]).Trim('@'));
        var names = await page.ClientNamesAsync(records.Items.Select(record => Describe(record).ClientId));
        var entries = records.Select(record =>
        {
            var (value, detail, clientId) = Describe(record);
            return (record.Id, value, detail, names.GetValueOrDefault(clientId ?? 0), record.CreatedAt);
        });
        return page.View("Lists/Index", new ListModel { Entries = entries, Fields = await FieldsAsync() });
    }

    public async Task<IResult> AddAsync()
    {
        var record = page.Db.New<T>();
        Fill(record);
        if (await IsListedAsync(record))
            Form.Refuse(valueProperty, page.Text["pages.lists.listed"]);
        else if (await page.SaveAsync(() => page.Db.Add(record)))
            return page.Redirect(route, new { done = Done.Listed.Code() });
        return await ListAsync();
    }

    public async Task<IResult> RemoveAsync()
    {
        try
        {
            var record = await page.Db.FindRecordAsync<T>(page.RouteId(), page.Aborted);
            if (record is not null && !await page.SaveAsync(() => page.Db.Remove(record)))
                return await ListAsync();
        }
        catch (DbUpdateConcurrencyException)
        {
            // A second click removed it first.
        }

        return page.Redirect(route, new { done = Done.Removed.Code() });
    }

    protected abstract (string Value, string? Detail, long? ClientId) Describe(T record);

    protected abstract Task<FormField[]> FieldsAsync();

    protected abstract void Fill(T record);

    /// <summary>For the lists whose rules allow a repeat, which would make removing an entry seem to do nothing.</summary>
    protected virtual Task<bool> IsListedAsync(T record) => Task.FromResult(false);

    protected FormField AddressOrDomainField() => new("value")
    {
        Label = page.Text["pages.field.addressOrDomain"],
        PreFlightUrl = page.Http.LinkTo("AddressCheck", new { domains = "true" }),
    };

    protected async Task<FormField> ClientFieldAsync(string first) =>
        new("clientId") { Options = [("", page.Text[first]), .. await page.ClientChoicesAsync(ChosenClient)] };
}
