using System.Linq.Expressions;
using System.Text.Json.Serialization;
using MemberValidator.Members;
using MemberValidator.Models;
using MemberValidator.Storage;
using MemberValidator.Validation;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;

namespace MemberValidator.Web;

/// <summary>The operator's four lists. Suppressions and traps are added many at a time, by routes of their own.</summary>
[Singleton]
internal sealed class OperatorListApi : IEndpointSet
{
    public void Map(EngineRoutes routes)
    {
        var api = routes.AdministratorApi;
        MapList<SuppressionBase, SuppressionJson>(api, "suppressions", "Suppression", SuppressionJson.Of, nameof(SuppressionBase.Email));
        MapList<SpamTrapBase, SpamTrapJson>(api, "spam-traps", "SpamTrap", SpamTrapJson.Of, nameof(SpamTrapBase.Value));
        MapList<ExclusivityBase, ReservationJson>(api, "reservations", "Reservation", ReservationJson.Of, nameof(ExclusivityBase.Value));
        MapList<AddressRuleBase, AddressRuleJson>(api, "address-rules", "AddressRule", AddressRuleJson.Of, nameof(AddressRuleBase.Value));

        api.Post("reservations", ReserveAsync).Describe("AddReservation", "Reserves an address or a domain for one client.")
            .Takes<NewReservation>().Produces<ReservationJson>(StatusCodes.Status201Created);
        api.Post("address-rules", AddRuleAsync).Describe("AddAddressRule", "Blocks or allows a domain or a role name.")
            .Takes<NewAddressRule>().Produces<AddressRuleJson>(StatusCodes.Status201Created);
        MapMatches<ExclusivityBase>(api, "reservations", "Reservation");
        MapMatches<AddressRuleBase>(api, "address-rules", "AddressRule");
    }

    private static void MapList<T, TJson>(RouteGroupBuilder api, string path, string name, Func<T, TJson> show, string value)
        where T : EngineRecord
    {
        api.Get(
            path, ([AsParameters] Paging paging, [AsParameters] EntryQuery query, EngineDatabase database, CancellationToken token) =>
                paging.AnswerAsync(Matching(database.Context.Query<T>(), value, query), show, token))
            .Describe($"List{name}s", $"Lists the {path.Replace('-', ' ')}, all or some.").Produces<ListPage<TJson>>();
        api.Delete($"{path}/{{id:long}}", RemoveAsync<T>)
            .Describe($"Delete{name}", "Removes an entry. That revives nobody.").Produces(StatusCodes.Status204NoContent).MayRefuse();
    }

    private static void MapMatches<T>(RouteGroupBuilder api, string path, string name)
        where T : EngineRecord
    {
        api.Get($"{path}/{{id:long}}/matches", (long id, EngineDatabase database, RuleMatches matches, CancellationToken token) =>
                AnswerAsync(id, database, matches.CountAsync, token))
            .Describe($"Count{name}Matches", "Counts the active members that the entry would refuse today.").Produces<MatchesJson>();
        api.Post($"{path}/{{id:long}}/take-off", (long id, EngineDatabase database, RuleMatches matches, CancellationToken token) =>
                AnswerAsync(id, database, matches.TakeOffAsync, token))
            .Describe($"TakeOff{name}Matches", "Takes those members off their lists.").Produces<MatchesJson>();

        static async Task<IResult> AnswerAsync(
            long id, EngineDatabase database, Func<EngineRecord, CancellationToken, Task<long>> count, CancellationToken token) =>
            await database.Context.FindRecordAsync<T>(id, token) is { } entry
                ? ApiJson.Answer(new MatchesJson(await count(entry, token)))
                : ApiProblem.NotFound();
    }

    private static IQueryable<T> Matching<T>(IQueryable<T> entries, string value, EntryQuery query)
        where T : EngineRecord
    {
        if (QueryValues.Text(query.Q, "q") is { } start)
            entries = entries.WhereStartsWith(value, SearchText.AsStored(start).Trim('@'));
        if (QueryValues.Text(query.Email ?? query.Value, "value") is { } whole && SearchText.AsStored(whole).Trim('@') is var stored)
            entries = entries.Where(entry => EF.Property<string>(entry, value) == stored);
        if (QueryValues.Number(query.ClientId, "clientId", least: 0) is not { } clientId)
            return entries;
        Expression<Func<T, bool>> isTheClients = entry => EF.Property<long?>(entry, nameof(SuppressionBase.ClientId)) == clientId;
        return typeof(T) == typeof(SpamTrapBase)
            ? throw new BadHttpRequestException("A spam trap belongs to no client, so 'clientId' does not apply.")
            : entries.Where(isTheClients);
    }

    private static async Task<IResult> RemoveAsync<T>(long id, EngineDatabase database, CancellationToken cancellationToken)
        where T : EngineRecord
    {
        var db = database.Context;
        if (await db.FindRecordAsync<T>(id, cancellationToken) is not { } entry)
            return ApiProblem.NotFound();
        return await db.TrySaveAsync(() => db.Remove(entry), cancellationToken) is { } errors
            ? ApiProblem.Refused(errors)
            : Results.NoContent();
    }

    private static async Task<IResult> ReserveAsync(
        HttpRequest request, EngineDatabase database, RuleMatches matches, IRecordValidator validator, CancellationToken cancellationToken)
    {
        var body = await request.ReadAsync<NewReservation>();
        var entry = database.Context.New<ExclusivityBase>();
        (entry.Value, entry.ClientId) = (body.Value ?? "", ListEntry.ClientIdFrom(body.ClientId ?? 0));
        return await AddAsync(database.Context, entry, validator, cancellationToken) ?? ApiJson.Answer(
            ReservationJson.Of(entry) with { ActiveMembers = await matches.CountAsync(entry, cancellationToken) },
            StatusCodes.Status201Created);
    }

    private static async Task<IResult> AddRuleAsync(
        HttpRequest request, EngineDatabase database, RuleMatches matches, IRecordValidator validator, CancellationToken cancellationToken)
    {
        var body = await request.ReadAsync<NewAddressRule>();
        var entry = database.Context.New<AddressRuleBase>();
        (entry.Value, entry.Kind, entry.Allows) = (body.Value ?? "", body.Kind ?? AddressRuleKind.Domain, body.Allows == true);
        entry.ClientId = body.ClientId is { } id ? ListEntry.ClientIdFrom(id) : null;
        return await AddAsync(database.Context, entry, validator, cancellationToken) ?? ApiJson.Answer(
            AddressRuleJson.Of(entry) with { ActiveMembers = await matches.CountAsync(entry, cancellationToken) },
            StatusCodes.Status201Created);
    }

    /// <summary>Null if the entry was added.</summary>
    private static async Task<IResult?> AddAsync(
        DbContext db, EngineRecord entry, IRecordValidator validator, CancellationToken cancellationToken)
    {
        var repeat = validator.NewErrors(entry);
        repeat.Add(nameof(AddressRuleBase.Value), "taken");
        var errors = await db.IsListedAsync(entry, cancellationToken)
            ? repeat
            : await db.TrySaveAsync(() => db.Add(entry), cancellationToken);
        return errors is null ? null : ApiProblem.Invalid(errors);
    }

    private readonly record struct EntryQuery(string? Q, string? Value, string? Email, [property: DescribedAs<long>] string? ClientId);

    private sealed record NewReservation(string? Value, long? ClientId);

    private sealed record NewAddressRule(
        string? Value, [property: JsonConverter(typeof(SnakeCase<AddressRuleKind>))] AddressRuleKind? Kind = null, bool? Allows = null,
        long? ClientId = null);

    private sealed record MatchesJson(long ActiveMembers);
}
