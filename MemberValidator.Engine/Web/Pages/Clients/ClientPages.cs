using System.Globalization;
using System.Security.Cryptography;
using System.Text;
using MemberValidator.Members;
using MemberValidator.Models;
using MemberValidator.Storage;
using Microsoft.AspNetCore.Antiforgery;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.Options;

namespace MemberValidator.Web;

[Scoped]
internal sealed class ClientPages(PageRequest page, Counters counters, ClientRemover remover, IOptions<AntiforgeryOptions> antiforgery)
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

        var active = await ListSize.ActiveByClientAsync(page.Db, clients.Items.Select(client => client.Id), page.Aborted);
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
        var limit = FormValues.Id(typedLimit);
        if (typedLimit.Length > 0 && limit is not <= int.MaxValue)
        {
            Form.Refuse("memberLimit", page.Text["pages.clients.bad_limit"]);
            return page.View("Clients/Edit");
        }

        // A slug that is in links already is kept unless another is given.
        var settings = (Form["name"], StorableText.Tidy(Form["slug"]) ?? client.Slug, Form.IsChecked("exclusive"), (int?)limit);
        var isRepeat = false;
        var errors = await page.Db.TrySaveAsync(
            async () =>
            {
                isRepeat = page.Client is null && !await IsFirstSubmitAsync();
                (client.Name, client.Slug, client.Exclusive, client.MemberLimit) = settings;
                if (page.Client is null && !isRepeat)
                    page.Db.Add(client);
            },
            page.Aborted);
        if (!page.Accepts(errors))
            return page.View("Clients/Edit");
        return isRepeat
            ? page.Redirect("Clients", new { done = SuccessNotice.Saved.Code() })
            : page.Redirect(
                page.Client is null ? "ClientMembers" : "ClientSettings", new { clientId = client.Id, done = SuccessNotice.Saved.Code() });
    }

    public async Task<IResult> DeleteAsync() => page.Accepts(await remover.RemoveAsync(page.Client!, page.Aborted))
        ? page.Redirect("Clients", new { done = SuccessNotice.ClientDeleted.Code() })
        : await FormAsync();

    // Stops a double click from making two clients. Each rendering of the form has its own anti-forgery token, so the same token and name
    // mean the same submit.
    private Task<bool> IsFirstSubmitAsync()
    {
        var submit = SHA256.HashData(Encoding.UTF8.GetBytes($"{Form[antiforgery.Value.FormFieldName]}\n{Form["name"]}\n{Form["slug"]}"));
        return counters.TryTakeAsync($"new-client:{Convert.ToHexStringLower(submit)}", 1, 1, TimeSpan.FromHours(1), page.Aborted);
    }
}
