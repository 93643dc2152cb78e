using FluentValidation;
using MemberValidator.Validation;
using MemberValidator.Web;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Mvc;
using Microsoft.AspNetCore.Mvc.Controllers;
using Microsoft.AspNetCore.Mvc.Infrastructure;
using Microsoft.AspNetCore.Razor.TagHelpers;

namespace MemberValidator.Engine.Tests.Web.Pitfalls;

/// <summary>A host's own controllers, forms and rules.</summary>
public class HostControllerTests
{
    [Fact]
    public async Task Validatable_under_a_conventional_route_adds_no_action()
    {
        await using var host = await StartAsync();
        using var caller = host.Caller();

        var actions = host.App.Services.GetRequiredService<IActionDescriptorCollectionProvider>().ActionDescriptors.Items
            .OfType<ControllerActionDescriptor>().Where(action => action.ControllerName is "Inheriting" or "Mixing");

        Assert.Equal(["Inheriting.Create", "Mixing.Create", "Mixing.Others"],
            actions.Select(each => $"{each.ControllerName}.{each.ActionName}").Order());
        Assert.Equal(404, (await caller.PostAsync("/Inheriting/ManualOverride", ("clientId", "1"), ("email", "a@example.org"))).Status);
    }

    [Theory]
    [InlineData("Inheriting")]
    [InlineData("Mixing")]
    public async Task Certify_with_async_rules_that_use_the_requests_context_fills_ModelState(string controller)
    {
        await using var host = await StartAsync();
        using var caller = host.Caller();

        var replies = await Task.WhenAll(new[] { "ana", "ben", "weekly" }.Select(name =>
            caller.PostAsync($"/{controller}/Create", ("clientId", "1"), ("email", $"{name}@example.org"))));

        Assert.Equal([200, 200, 400], replies.Select(reply => reply.Status));
        Assert.Equal("""{"Email":["Email is reserved"]}""", replies[2].Html);
        Assert.Null(host.App.Services.GetService<IValidator<MemberParams>>());
    }

    [Fact]
    public async Task IValidatable_gives_a_controller_the_other_four_methods()
    {
        await using var host = await StartAsync();
        using var caller = host.Caller();

        var reply = await caller.PostAsync("/Mixing/Others", ("clientId", "1"), ("email", "Info@example.org"));

        Assert.Equal("role info@example.org Active Active", reply.Html);
    }

    [Theory]
    [InlineData(true, "/member-validator/api/clients/1/pre-flight")]
    [InlineData(false, "/member-validator/api/clients/1/signups/pre-flight")]
    public async Task TagHelper_given_a_client_asks_the_route_that_the_user_may_call(bool isAdministrator, string route)
    {
        await using var host = await SmallHost.StartAsync(isAdministrator ? SmallHost.AdmitAnyone : null, app => app.MapGet(
            "/field",
            async (HttpContext http, IEngineText text, ICurrentActor actor) =>
            {
                var input = new TagHelperOutput("input", [], (_, _) => throw new NotSupportedException());
                var helper = new PreFlightTagHelper(text, actor) { ClientId = 1, ViewContext = new() { HttpContext = http } };
                await helper.ProcessAsync(new([], new Dictionary<object, object>(), "field"), input);
                return input.Attributes["data-mv-pre-flight"].Value;
            }));
        using var caller = host.Caller();

        Assert.Equal(route, (await caller.GetAsync("/field")).Html);
    }

    private static Task<SmallHost> StartAsync() => SmallHost.StartAsync(
        engine =>
        {
            SmallHost.AdmitAnyone(engine);
            engine.Services.AddControllers();

            // Two rules on one context would throw if they ran at once, as would a context kept from another request.
            engine.AddRules<Member>(rules =>
            {
                rules.Validate("has_clients", member => member.Email, (_, context) => Clients(context).AnyAsync(context.CancellationToken));
                rules.Validate("not_a_slug", member => member.Email, async (member, context) =>
                {
                    if (await Clients(context).AnyAsync(client => client.Slug + "@example.org" == member.Email, context.CancellationToken))
                        context.Fail("exclusion");
                });
            });
        },
        app => app.MapDefaultControllerRoute());

    private static DbSet<Client> Clients(RuleContext context) => context.Services.GetRequiredService<SmallDb>().Set<Client>();
}

public class InheritingController : Validatable
{
    public async Task<IActionResult> Create(MemberParams input) => (await CertifyAsync(input)).Succeeded ? Ok() : BadRequest(ModelState);
}

public class MixingController : ControllerBase, IValidatable
{
    public async Task<IActionResult> Create(MemberParams input) =>
        (await this.CertifyAsync(input)).Succeeded ? Ok() : BadRequest(ModelState);

    public async Task<string> Others(MemberParams input)
    {
        var preFlight = await this.PreFlightAsync(input.Email, input.ClientId);
        var spotCheck = await this.SpotCheckAsync(input.Email);
        var added = (await this.ManualOverrideAsync(input, "Asked by phone")).Member;
        return $"{preFlight.Errors[0].Code} {spotCheck.Email} {added.Status} {(await this.RecertifyAsync(added)).Member.Status}";
    }
}
