using System;
using Microsoft.EntityFrameworkCore.Migrations;

#nullable disable

namespace OverridesSample.Migrations.Sqlite
{
    /// <inheritdoc />
    public partial class StandingAndFeedback : Migration
    {
        /// <inheritdoc />
        protected override void Up(MigrationBuilder migrationBuilder)
        {
            migrationBuilder.AddColumn<bool>(
                name: "ByOwner",
                table: "Suppression",
                type: "INTEGER",
                nullable: false,
                defaultValue: false);

            migrationBuilder.AddColumn<long>(
                name: "ImportId",
                table: "Suppression",
                type: "INTEGER",
                nullable: true);

            migrationBuilder.AddColumn<string>(
                name: "OverriddenEmail",
                table: "Override",
                type: "TEXT",
                maxLength: 254,
                nullable: true);

            migrationBuilder.AddColumn<DateTime>(
                name: "WaiverEndedAt",
                table: "Override",
                type: "TEXT",
                nullable: true);

            migrationBuilder.AddColumn<Guid>(
                name: "LeaseId",
                table: "OutgoingMail",
                type: "TEXT",
                nullable: true);

            migrationBuilder.AddColumn<string>(
                name: "TokenHash",
                table: "OutgoingMail",
                type: "TEXT",
                maxLength: 64,
                nullable: true);

            migrationBuilder.AddColumn<string>(
                name: "Address",
                table: "ImportRow",
                type: "TEXT",
                maxLength: 254,
                nullable: true);

            migrationBuilder.AddColumn<string>(
                name: "Questions",
                table: "ImportRow",
                type: "TEXT",
                nullable: true);

            migrationBuilder.AddColumn<string>(
                name: "Suggestion",
                table: "ImportRow",
                type: "TEXT",
                maxLength: 254,
                nullable: true);

            migrationBuilder.AddColumn<int>(
                name: "Failures",
                table: "Import",
                type: "INTEGER",
                nullable: false,
                defaultValue: 0);

            migrationBuilder.AddColumn<DateTime>(
                name: "RowsKeptUntil",
                table: "Import",
                type: "TEXT",
                nullable: true);

            migrationBuilder.AddColumn<DateTime>(
                name: "RowsPurgedAt",
                table: "Import",
                type: "TEXT",
                nullable: true);

            migrationBuilder.AddColumn<DateTime>(
                name: "UndoneAt",
                table: "Import",
                type: "TEXT",
                nullable: true);

            migrationBuilder.CreateTable(
                name: "Departure",
                columns: table => new
                {
                    Id = table.Column<long>(type: "INTEGER", nullable: false)
                        .Annotation("Sqlite:Autoincrement", true),
                    ClientId = table.Column<long>(type: "INTEGER", nullable: false),
                    Reason = table.Column<int>(type: "INTEGER", nullable: false),
                    At = table.Column<DateTime>(type: "TEXT", nullable: false),
                    MemberId = table.Column<long>(type: "INTEGER", nullable: true),
                    Channel = table.Column<int>(type: "INTEGER", nullable: true),
                    ImportId = table.Column<long>(type: "INTEGER", nullable: true),
                    CreatedAt = table.Column<DateTime>(type: "TEXT", nullable: false)
                },
                constraints: table =>
                {
                    table.PrimaryKey("PK_Departure", x => x.Id);
                    table.ForeignKey(
                        name: "FK_Departure_Client_ClientId",
                        column: x => x.ClientId,
                        principalTable: "Client",
                        principalColumn: "Id",
                        onDelete: ReferentialAction.Cascade);
                });

            migrationBuilder.CreateTable(
                name: "ErasedAddress",
                columns: table => new
                {
                    Id = table.Column<long>(type: "INTEGER", nullable: false)
                        .Annotation("Sqlite:Autoincrement", true),
                    Hash = table.Column<string>(type: "TEXT", maxLength: 64, nullable: false),
                    ClientId = table.Column<long>(type: "INTEGER", nullable: true),
                    Complained = table.Column<bool>(type: "INTEGER", nullable: false),
                    CreatedAt = table.Column<DateTime>(type: "TEXT", nullable: false)
                },
                constraints: table =>
                {
                    table.PrimaryKey("PK_ErasedAddress", x => x.Id);
                    table.ForeignKey(
                        name: "FK_ErasedAddress_Client_ClientId",
                        column: x => x.ClientId,
                        principalTable: "Client",
                        principalColumn: "Id",
                        onDelete: ReferentialAction.Cascade);
                });

            migrationBuilder.CreateTable(
                name: "FeedbackRecord",
                columns: table => new
                {
                    Id = table.Column<long>(type: "INTEGER", nullable: false)
                        .Annotation("Sqlite:Autoincrement", true),
                    Fingerprint = table.Column<string>(type: "TEXT", maxLength: 64, nullable: false),
                    Email = table.Column<string>(type: "TEXT", maxLength: 254, nullable: true),
                    ClientId = table.Column<long>(type: "INTEGER", nullable: true),
                    Kind = table.Column<int>(type: "INTEGER", nullable: false),
                    At = table.Column<DateTime>(type: "TEXT", nullable: false),
                    Status = table.Column<string>(type: "TEXT", maxLength: 64, nullable: true),
                    Diagnosis = table.Column<string>(type: "TEXT", maxLength: 1000, nullable: true),
                    CreatedAt = table.Column<DateTime>(type: "TEXT", nullable: false)
                },
                constraints: table =>
                {
                    table.PrimaryKey("PK_FeedbackRecord", x => x.Id);
                });

            migrationBuilder.CreateTable(
                name: "ImportHint",
                columns: table => new
                {
                    Id = table.Column<long>(type: "INTEGER", nullable: false)
                        .Annotation("Sqlite:Autoincrement", true),
                    ImportId = table.Column<long>(type: "INTEGER", nullable: false),
                    Row = table.Column<int>(type: "INTEGER", nullable: false),
                    Address = table.Column<string>(type: "TEXT", maxLength: 254, nullable: false),
                    Suggestion = table.Column<string>(type: "TEXT", maxLength: 254, nullable: false),
                    Cells = table.Column<string>(type: "TEXT", nullable: false),
                    CreatedAt = table.Column<DateTime>(type: "TEXT", nullable: false)
                },
                constraints: table =>
                {
                    table.PrimaryKey("PK_ImportHint", x => x.Id);
                    table.ForeignKey(
                        name: "FK_ImportHint_Import_ImportId",
                        column: x => x.ImportId,
                        principalTable: "Import",
                        principalColumn: "Id",
                        onDelete: ReferentialAction.Cascade);
                });

            migrationBuilder.CreateTable(
                name: "ListCheck",
                columns: table => new
                {
                    Id = table.Column<long>(type: "INTEGER", nullable: false)
                        .Annotation("Sqlite:Autoincrement", true),
                    ClientId = table.Column<long>(type: "INTEGER", nullable: true),
                    App = table.Column<string>(type: "TEXT", maxLength: 128, nullable: false),
                    RequestedBy = table.Column<string>(type: "TEXT", maxLength: 256, nullable: false),
                    Total = table.Column<long>(type: "INTEGER", nullable: false),
                    Checked = table.Column<long>(type: "INTEGER", nullable: false),
                    Changed = table.Column<long>(type: "INTEGER", nullable: false),
                    Failed = table.Column<long>(type: "INTEGER", nullable: false),
                    LastMemberId = table.Column<long>(type: "INTEGER", nullable: false),
                    LeaseExpiresAt = table.Column<DateTime>(type: "TEXT", nullable: true),
                    FinishedAt = table.Column<DateTime>(type: "TEXT", nullable: true),
                    Cancelled = table.Column<bool>(type: "INTEGER", nullable: false),
                    CreatedAt = table.Column<DateTime>(type: "TEXT", nullable: false)
                },
                constraints: table =>
                {
                    table.PrimaryKey("PK_ListCheck", x => x.Id);
                    table.ForeignKey(
                        name: "FK_ListCheck_Client_ClientId",
                        column: x => x.ClientId,
                        principalTable: "Client",
                        principalColumn: "Id",
                        onDelete: ReferentialAction.Cascade);
                });

            migrationBuilder.CreateTable(
                name: "ListTally",
                columns: table => new
                {
                    ClientId = table.Column<long>(type: "INTEGER", nullable: false),
                    LastMemberId = table.Column<long>(type: "INTEGER", nullable: false),
                    Members = table.Column<int>(type: "INTEGER", nullable: false),
                    CountedAt = table.Column<DateTime>(type: "TEXT", nullable: false)
                },
                constraints: table =>
                {
                    table.PrimaryKey("PK_ListTally", x => x.ClientId);
                    table.ForeignKey(
                        name: "FK_ListTally_Client_ClientId",
                        column: x => x.ClientId,
                        principalTable: "Client",
                        principalColumn: "Id",
                        onDelete: ReferentialAction.Cascade);
                });

            migrationBuilder.CreateTable(
                name: "RefusedAttempt",
                columns: table => new
                {
                    Id = table.Column<long>(type: "INTEGER", nullable: false)
                        .Annotation("Sqlite:Autoincrement", true),
                    ClientId = table.Column<long>(type: "INTEGER", nullable: false),
                    Channel = table.Column<int>(type: "INTEGER", nullable: false),
                    Email = table.Column<string>(type: "TEXT", maxLength: 254, nullable: true),
                    Code = table.Column<string>(type: "TEXT", maxLength: 64, nullable: false),
                    CreatedAt = table.Column<DateTime>(type: "TEXT", nullable: false)
                },
                constraints: table =>
                {
                    table.PrimaryKey("PK_RefusedAttempt", x => x.Id);
                    table.ForeignKey(
                        name: "FK_RefusedAttempt_Client_ClientId",
                        column: x => x.ClientId,
                        principalTable: "Client",
                        principalColumn: "Id",
                        onDelete: ReferentialAction.Cascade);
                });

            migrationBuilder.CreateTable(
                name: "StatusChange",
                columns: table => new
                {
                    Id = table.Column<long>(type: "INTEGER", nullable: false)
                        .Annotation("Sqlite:Autoincrement", true),
                    MemberId = table.Column<long>(type: "INTEGER", nullable: false),
                    FormerStatus = table.Column<int>(type: "INTEGER", nullable: false),
                    Status = table.Column<int>(type: "INTEGER", nullable: false),
                    Reason = table.Column<string>(type: "TEXT", maxLength: 64, nullable: false),
                    Actor = table.Column<string>(type: "TEXT", maxLength: 256, nullable: false),
                    Note = table.Column<string>(type: "TEXT", maxLength: 1000, nullable: true),
                    ByOwner = table.Column<bool>(type: "INTEGER", nullable: false),
                    ImportId = table.Column<long>(type: "INTEGER", nullable: true),
                    CreatedAt = table.Column<DateTime>(type: "TEXT", nullable: false)
                },
                constraints: table =>
                {
                    table.PrimaryKey("PK_StatusChange", x => x.Id);
                    table.ForeignKey(
                        name: "FK_StatusChange_Member_MemberId",
                        column: x => x.MemberId,
                        principalTable: "Member",
                        principalColumn: "Id",
                        onDelete: ReferentialAction.Cascade);
                });

            migrationBuilder.CreateIndex(
                name: "IX_Suppression_ImportId",
                table: "Suppression",
                column: "ImportId");

            migrationBuilder.CreateIndex(
                name: "IX_ImportRow_Address",
                table: "ImportRow",
                column: "Address");

            migrationBuilder.CreateIndex(
                name: "IX_Departure_At",
                table: "Departure",
                column: "At");

            migrationBuilder.CreateIndex(
                name: "IX_Departure_ClientId",
                table: "Departure",
                column: "ClientId");

            migrationBuilder.CreateIndex(
                name: "IX_Departure_MemberId",
                table: "Departure",
                column: "MemberId");

            migrationBuilder.CreateIndex(
                name: "IX_ErasedAddress_ClientId",
                table: "ErasedAddress",
                column: "ClientId");

            migrationBuilder.CreateIndex(
                name: "IX_ErasedAddress_Hash",
                table: "ErasedAddress",
                column: "Hash");

            migrationBuilder.CreateIndex(
                name: "IX_FeedbackRecord_Email",
                table: "FeedbackRecord",
                column: "Email");

            migrationBuilder.CreateIndex(
                name: "IX_FeedbackRecord_Fingerprint",
                table: "FeedbackRecord",
                column: "Fingerprint",
                unique: true);

            migrationBuilder.CreateIndex(
                name: "IX_FeedbackRecord_Kind_CreatedAt",
                table: "FeedbackRecord",
                columns: new[] { "Kind", "CreatedAt" });

            migrationBuilder.CreateIndex(
                name: "IX_ImportHint_Address",
                table: "ImportHint",
                column: "Address");

            migrationBuilder.CreateIndex(
                name: "IX_ImportHint_ImportId_Id",
                table: "ImportHint",
                columns: new[] { "ImportId", "Id" });

            migrationBuilder.CreateIndex(
                name: "IX_ListCheck_ClientId",
                table: "ListCheck",
                column: "ClientId");

            migrationBuilder.CreateIndex(
                name: "IX_ListCheck_FinishedAt_App",
                table: "ListCheck",
                columns: new[] { "FinishedAt", "App" });

            migrationBuilder.CreateIndex(
                name: "IX_RefusedAttempt_ClientId",
                table: "RefusedAttempt",
                column: "ClientId");

            migrationBuilder.CreateIndex(
                name: "IX_RefusedAttempt_CreatedAt",
                table: "RefusedAttempt",
                column: "CreatedAt");

            migrationBuilder.CreateIndex(
                name: "IX_RefusedAttempt_Email",
                table: "RefusedAttempt",
                column: "Email");

            migrationBuilder.CreateIndex(
                name: "IX_StatusChange_CreatedAt",
                table: "StatusChange",
                column: "CreatedAt");

            migrationBuilder.CreateIndex(
                name: "IX_StatusChange_ImportId_MemberId",
                table: "StatusChange",
                columns: new[] { "ImportId", "MemberId" });

            migrationBuilder.CreateIndex(
                name: "IX_StatusChange_MemberId",
                table: "StatusChange",
                column: "MemberId");
        }

        /// <inheritdoc />
        protected override void Down(MigrationBuilder migrationBuilder)
        {
            migrationBuilder.DropTable(
                name: "Departure");

            migrationBuilder.DropTable(
                name: "ErasedAddress");

            migrationBuilder.DropTable(
                name: "FeedbackRecord");

            migrationBuilder.DropTable(
                name: "ImportHint");

            migrationBuilder.DropTable(
                name: "ListCheck");

            migrationBuilder.DropTable(
                name: "ListTally");

            migrationBuilder.DropTable(
                name: "RefusedAttempt");

            migrationBuilder.DropTable(
                name: "StatusChange");

            migrationBuilder.DropIndex(
                name: "IX_Suppression_ImportId",
                table: "Suppression");

            migrationBuilder.DropIndex(
                name: "IX_ImportRow_Address",
                table: "ImportRow");

            migrationBuilder.DropColumn(
                name: "ByOwner",
                table: "Suppression");

            migrationBuilder.DropColumn(
                name: "ImportId",
                table: "Suppression");

            migrationBuilder.DropColumn(
                name: "OverriddenEmail",
                table: "Override");

            migrationBuilder.DropColumn(
                name: "WaiverEndedAt",
                table: "Override");

            migrationBuilder.DropColumn(
                name: "LeaseId",
                table: "OutgoingMail");

            migrationBuilder.DropColumn(
                name: "TokenHash",
                table: "OutgoingMail");

            migrationBuilder.DropColumn(
                name: "Address",
                table: "ImportRow");

            migrationBuilder.DropColumn(
                name: "Questions",
                table: "ImportRow");

            migrationBuilder.DropColumn(
                name: "Suggestion",
                table: "ImportRow");

            migrationBuilder.DropColumn(
                name: "Failures",
                table: "Import");

            migrationBuilder.DropColumn(
                name: "RowsKeptUntil",
                table: "Import");

            migrationBuilder.DropColumn(
                name: "RowsPurgedAt",
                table: "Import");

            migrationBuilder.DropColumn(
                name: "UndoneAt",
                table: "Import");
        }
    }
}
