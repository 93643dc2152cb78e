using System.Text.Json.Serialization;

namespace DummyHost;

/// <summary>The host in two steps, so that tests can change its services in between.</summary>
public static class DummyApp
{
    public static WebApplicationBuilder CreateBuilder(WebApplicationOptions options)
    {
        var builder = WebApplication.CreateBuilder(options);
        builder.AddDatabase();
        builder.AddSignIn();
        builder.AddMailDefaults();
        builder.Services.AddMemberValidator()
            .AllowAdministrators(SignIn.AdministratorPolicy)
            .AllowClients(SignIn.ClientClaim)
            .ForbidOtherUsers();

        builder.Services.AddControllersWithViews().AddDevelopmentTools(builder);
        builder.Services.AddHealthChecks();
        builder.Services.AddOpenApi(options => options.DescribeBearerKey());

        // Without this, OpenAPI describes an optional number as a number or a string.
        builder.Services.ConfigureHttpJsonOptions(options => options.SerializerOptions.NumberHandling = JsonNumberHandling.Strict);
        return builder;
    }

    public static void MapDummyHost(this WebApplication app)
    {
        app.UseRequestLocalization("en", "es");
        app.UseAuthentication();
        app.UseAuthorization();
        app.MapMemberValidator();
        app.MapControllers();
        app.MapHealthChecks("/health");
        app.MapOpenApi();
    }
}
