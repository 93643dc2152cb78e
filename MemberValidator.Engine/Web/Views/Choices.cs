using MemberValidator.Models;
using MemberValidator.Storage;
using MemberValidator.Validation;

namespace MemberValidator.Web;

/// <summary>The options of selects.</summary>
internal static class Choices
{
    public const int MaxClients = 1000;

    public static string NameOf(this IEngineText text, Enum value) => text[$"pages.{value.GetType().Name}.{value.Code()}"];

    public static List<(string Value, string Text)> ChoicesOf<T>(this IEngineText text)
        where T : struct, Enum => [.. Enum.GetValues<T>().Select(value => (value.Code(), text.NameOf(value)))];

    /// <summary>The first clients by name, and the chosen one wherever it stands.</summary>
    public static async Task<List<(string Value, string Text)>> ClientChoicesAsync(this PageRequest page, long? chosen)
    {
        var all = page.Db.Query<ClientBase>().OrderBy(client => client.Name).ThenBy(client => client.Id)
            .Select(client => new { client.Id, client.Name });
        var clients = await all.Take(MaxClients).ToListAsync(page.Aborted);
        if (chosen is not null && clients.TrueForAll(client => client.Id != chosen))
            clients.AddRange(await all.Where(client => client.Id == chosen).ToListAsync(page.Aborted));
        return [.. clients.Select(client => (client.Id.Plain(), client.Name))];
    }

    public static Task<Dictionary<long, string>> ClientNamesAsync(this PageRequest page, IEnumerable<long?> clientIds)
    {
        var ids = clientIds.OfType<long>().Distinct();
        return page.Db.Query<ClientBase>().WhereIn(page.Db, client => client.Id, ids).Select(client => new { client.Id, client.Name })
            .ToDictionaryAsync(client => client.Id, client => client.Name, page.Aborted);
    }
}
