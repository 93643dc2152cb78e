using Microsoft.AspNetCore.Authorization;
using Microsoft.AspNetCore.Mvc;
using Microsoft.AspNetCore.Mvc.RazorPages;
using Microsoft.AspNetCore.Mvc.Rendering;
using OverridesSample.Data;

namespace OverridesSample.Pages;

public sealed class ReaderParams : MemberParams
{
    public string? Phone { get; set; }
}

/// <summary>A Razor Page of the app's own. The engine's errors appear beside its fields with no code for them here.</summary>
[Authorize(StaffSignIn.Policy)]
public sealed class NewReaderModel(AppDb db) : PageModel, IValidatable
{
    [BindProperty]
    public ReaderParams Input { get; set; } = new();

    public Member? Added { get; private set; }

    public Task<List<SelectListItem>> NewslettersAsync() =>
        db.Set<Client>().OrderBy(client => client.Name).Select(client => new SelectListItem(client.Name, $"{client.Id}")).ToListAsync();

    public async Task OnPostAsync()
    {
        if (!ModelState.IsValid)
            return;
        var result = await this.CertifyAsync(new Member { ClientId = Input.ClientId, Email = Input.Email ?? "", Phone = Input.Phone });
        Added = result.Succeeded ? result.GetMember() : null;
    }
}
