using System.Text.Json.Nodes;
using MemberValidator.Engine.Tests.Hosts.Sample;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Mvc;

namespace MemberValidator.Engine.Tests.Web.Pitfalls;

/// <summary>Errors reach the fields of a host's form, whatever prefix they are bound under.</summary>
public class FormBindingTests
{
    [Theory]
    [InlineData(" Info@Example.org", "555", "Input.Email")]
    [InlineData("", "555", "Input.Email")]
    [InlineData("ana@example.org", "1234567890123456789012345678901", "Input.Phone")]
    public async Task RazorPage_shows_an_error_beside_its_field(string email, string phone, string field)
    {
        await using var host = await SampleHost.StartAsync();
        using var staff = new PageCaller(host.Url, TestHost.AdministratorKey);

        var page = await staff.SubmitAsync(
            "/readers/new", ("Input.ClientId", $"{host.ClientId}"), ("Input.Email", email), ("Input.Phone", phone));

        Assert.Equal([field], page.All("field-validation-error\" data-valmsg-for=\"([^\"]+)\"[^>]*>[A-Z]"));
    }

    [Fact]
    public async Task RazorPage_reads_its_own_column_from_the_result()
    {
        await using var host = await SampleHost.StartAsync();
        using var staff = new PageCaller(host.Url, TestHost.AdministratorKey);

        var page = await staff.SubmitAsync(
            "/readers/new", ("Input.ClientId", $"{host.ClientId}"), ("Input.Email", "Ana@example.org"), ("Input.Phone", "555"));

        Assert.Contains("Added ana@example.org 555", page.Text);
    }

    [Theory]
    [InlineData("Plain", "clientId=1&email=info@a.org", "Email")]
    [InlineData("Plain", "input.clientId=1&input.email=info@a.org", "input.Email")]
    [InlineData("Named", "reader.clientId=1&reader.email=info@a.org", "reader.Email")]
    [InlineData("Property", "", "Input.ClientId Input.Email")]
    [InlineData("Property", "Input.ClientId=1", "Input.Email")]
    [InlineData("Property", "clientId=1&email=info@a.org", "Email")]
    [InlineData("Rows", "rows[0].clientId=1&rows[0].email=ana@a.org&rows[1].clientId=1&rows[1].email=info@a.org", "rows[1].Email")]
    [InlineData("Rows", "rows[0].clientId=1&rows[0].email=ana@a.org&rows[1].clientId=1&rows[1].email=ana@a.org", "rows[1].Email")]
    [InlineData("Nested", "form.sender.email=ana@a.org&form.friend.clientId=1&form.friend.email=info@a.org", "form.Friend.Email")]
    [InlineData("Unasked", "input.clientId=1&input.email=ana@a.org", "Permission")]
    [InlineData("Override", "input.clientId=1&input.email=ana@a.org", "Reason")]
    public async Task Controller_gets_errors_under_the_keys_that_were_bound(string action, string form, string keys)
    {
        await using var host = await SmallHost.StartAsync(
            engine =>
            {
                SmallHost.AdmitAnyone(engine);
                engine.Services.AddControllers();
            },
            app => app.MapDefaultControllerRoute());
        using var caller = host.Caller();

        var reply = await caller.PostAsync(
            action == "Property" ? "/BoundProperty" : $"/Binding/{action}",
            [.. form.Split('&', StringSplitOptions.RemoveEmptyEntries).Select(Field)]);

        Assert.Equal(keys, string.Join(' ', JsonNode.Parse(reply.Html).AsObject().Select(error => error.Key).Order()));

        static (string, string) Field(string pair) => (pair.Split('=')[0], pair.Split('=')[1]);
    }
}

public class BindingController : Validatable
{
    public Task<IActionResult> Plain(MemberParams input) => ErrorsAsync(CertifyAsync(input));

    public Task<IActionResult> Named([Bind(Prefix = "reader")] MemberParams given) => ErrorsAsync(CertifyAsync(given));

    public Task<IActionResult> Nested(Invitation form) => ErrorsAsync(CertifyAsync(form.Friend));

    public Task<IActionResult> Unasked(MemberParams input) => ErrorsAsync(CertifyAsync(input, MemberChannel.Client));

    public Task<IActionResult> Override(MemberParams input) => ErrorsAsync(ManualOverrideAsync(input, reason: null));

    public async Task<IActionResult> Rows(List<MemberParams> rows)
    {
        foreach (var row in rows)
            await CertifyAsync(row);
        return BadRequest(ModelState);
    }

    private async Task<IActionResult> ErrorsAsync(Task adding)
    {
        await adding;
        return BadRequest(ModelState);
    }

    public sealed record Invitation(MemberParams Sender, MemberParams Friend);
}

public class BoundPropertyController : Validatable
{
    [BindProperty]
    public MemberParams Input { get; set; }

    public async Task<IActionResult> Index() => (await CertifyAsync(Input)).Succeeded ? Ok() : BadRequest(ModelState);
}
