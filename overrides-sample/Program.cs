using OverridesSample;

var app = SampleApp.CreateBuilder(new WebApplicationOptions { Args = args }).Build();
await app.MigrateAsync();
app.MapSample();
await app.RunAsync();
