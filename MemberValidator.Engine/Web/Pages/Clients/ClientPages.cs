using System.Globalization;
using MemberValidator.Models;
using MemberValidator.Storage;
using Microsoft.AspNetCore.Http;

namespace MemberValidator.Web;

[Scoped]
internal sealed class ClientPages(PageRequest page)
{
    private FormState Form => page.Form;

    public async Task<IResult> ListAsync()
    {
        Form["q"] = page.Query("q");
        var (typed, lower) = (Form["q"], Form["q"].ToLowerInvariant());
#pragma warning disable CA1304, CA1311, CA1862 // EF translates only these overloads.
        var clients = await page.NewestAsync(page.Db.Query<ClientBase>()
            .Where(client => client.Name.Contains(typed) || client.Name.ToLower().Contains(lower) || client.Slug.Contains(lower)));
#pragma warning restore CA1304, CA1311, CA1862

        var ids = clients.Items.Select(client => client.Id).ToList();
        var active = await page.Db.Query<MemberBase>()
            .WhereIn(page.Db, member => member.ClientId, ids).Where(member => member.Status == MemberStatus.Active)
            .GroupBy(member => member.ClientId).Select(members => new { members.Key, Count = members.LongCount() })
            .ToDictionaryAsync(each => each.Key, each => each.Count, page.Aborted);
        return page.View("Clients/Index", clients.Select(client => (client, active.GetValueOrDefault(client.Id))));
    }

    public Task<IResult> FormAsync()
    {
        if (page.Client is { } client)
        {
            (Form["name"], Form["slug"], Form["exclusive"]) = (client.Name, client.Slug, client.Exclusive ? "true" : "");
            Form["memberLimit"] = client.MemberLimit?.ToString(CultureInfo.InvariantCulture) ?? "";
        }

        return Task.FromResult(page.View("Clients/Edit"));
    }

    public async Task<IResult> SaveAsync()
    {
        var client = page.Client ?? page.Db.New<ClientBase>();
        var typedLimit = Form["memberLimit"].Trim();
        var limit = Typed.Id(typedLimit);
        if (typedLimit.Length > 0 && limit is not <= int.MaxValue)
        {
            Form.Refuse("memberLimit", page.Text["pages.clients.bad_limit"]);
            return page.View("Clients/Edit");
        }

        var stored = (client.Name, client.Slug);
        var saved = await page.SaveAsync(() =>
        {
            // A slug that is in links already is kept unless another is given.
            (client.Name, client.Slug) = (Form["name"], Form["slug"].Trim() is { Length: > 0 } slug ? slug : stored.Slug);
            (client.Exclusive, client.MemberLimit) = (Form.IsChecked("exclusive"), (int?)limit);
            if (page.Client is null)
                page.Db.Add(client);
        });
        var next = page.Client is null ? "ClientMembers" : "ClientSettings";
        if (saved)
            return page.Redirect(next, new { clientId = client.Id, done = Done.Saved.Code() });

        // The page's heading shows the client as it is stored.
        (client.Name, client.Slug) = stored;
        return page.View("Clients/Edit");
    }
}
