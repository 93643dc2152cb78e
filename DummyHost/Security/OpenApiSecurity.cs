using Microsoft.AspNetCore.Authorization;
using Microsoft.AspNetCore.OpenApi;
using Microsoft.OpenApi;

namespace DummyHost;

/// <summary>How callers sign in is the host's choice, so it is the host that puts it in the OpenAPI document.</summary>
internal static class OpenApiSecurity
{
    private const string Scheme = "Bearer";

    public static void DescribeBearerKey(this OpenApiOptions options) => options
        .AddDocumentTransformer((document, _, _) =>
        {
            document.AddComponent<IOpenApiSecurityScheme>(
                Scheme, new OpenApiSecurityScheme { Type = SecuritySchemeType.Http, Scheme = "bearer" });
            return Task.CompletedTask;
        })
        .AddOperationTransformer((operation, context, _) =>
        {
            if (!context.Description.ActionDescriptor.EndpointMetadata.OfType<IAllowAnonymous>().Any())
                operation.Security = [new() { [new(Scheme, context.Document)] = [] }];
            return Task.CompletedTask;
        });
}
