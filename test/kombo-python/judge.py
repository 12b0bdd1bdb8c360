"""Reads and writes through Kombo's own SDK, which raises on any answer that breaks its schemas.

Usage: judge.py <server URL> <API key> <integration id> <category>. Prints what it did, as JSON.
"""

import json
import sys
from datetime import datetime

from kombo import Kombo, errors

url, key, integration, category = sys.argv[1:]
kombo = Kombo(api_key=key, integration_id=integration, server_url=f"{url}/v1")
api = getattr(kombo, category)
NOT_LISTS = {"get_application_attachments", "get_candidate_attachments", "get_employee_form"}
REFUSALS = (errors.KomboAtsError, errors.KomboHrisError)
FILE = {"name": "cv.pdf", "content_type": "application/pdf", "data": "JVBERi0xLjQ="}
lists, writes = {}, []


def read(method):
    page, rows = getattr(api, method)(page_size=20), []
    while page:
        rows += page.result.data.results
        page = page.next()
    # The API's order varies with the integration's id, and each run must pick the same records.
    return sorted(rows, key=lambda row: getattr(row, "remote_id", None) or "")


def write(method, **request):
    answer = getattr(api, method)(**request)
    writes.append(method)
    return answer.data


def write_if_offered(method, **request):
    try:
        write(method, **request)
    except REFUSALS:
        pass


def answer_to(question):
    form = question.format_
    if form.TYPE in ("SINGLE_SELECT", "MULTI_SELECT"):
        return form.options[0].id if form.TYPE == "SINGLE_SELECT" else [form.options[0].id]
    return True if form.TYPE == "BOOLEAN" else "Yes"


def write_to_ats():
    public = [job for job in lists["get_jobs"] if job.visibility in (None, "PUBLIC") and not job.confidential]
    job = next(job for job in public if job.status == "OPEN")
    person = {"first_name": "Test", "last_name": "Applicant"}
    rest = {
        "attachments": [{**FILE, "type": "CV"}],
        "gdpr_consent": {"given": True},
        "screening_question_answers": [
            {"question_id": question.id, "answer": answer_to(question)}
            for question in job.screening_questions
            if question.required
        ],
    }
    write("create_application", job_id=job.id, candidate={**person, "email_address": "one@example.com"}, **rest)
    write("create_candidate", candidate={**person, "email_address": "two@example.com"}, application={"job_id": job.id}, **rest)
    if "get_applications" not in lists:
        return
    application = next(row for row in lists["get_applications"] if row.outcome == "PENDING" and row.job_id)
    stages = next(job for job in lists["get_jobs"] if job.id == application.job_id).stages or lists["get_application_stages"]
    stage = next(stage for stage in stages if stage.id != application.current_stage_id and stage.name != "Archived")
    on_application, on_candidate = {"application_id": application.id}, {"candidate_id": application.candidate_id}
    link = {"label": "Test", "url": "https://tests.example.com/1"}
    write("move_application_to_stage", **on_application, stage_id=stage.id)
    write("add_application_note", **on_application, content="Called", content_type="PLAIN_TEXT")
    write("add_application_result_link", **on_application, **link)
    write("add_candidate_result_link", **on_candidate, **link)
    write("add_application_attachment", **on_application, attachment={**FILE, "type": "CV"})
    write("add_candidate_attachment", **on_candidate, attachment={**FILE, "type": "OTHER"})
    write("add_candidate_tag", **on_candidate, tag={"name": "Shortlist"})
    write("reject_application", **on_application, rejection_reason_id=lists["get_rejection_reasons"][0].id)
    write_if_offered("remove_candidate_tag", **on_candidate, tag={"name": "Shortlist"})
    write_if_offered("get_application_attachments", **on_application)
    write_if_offered("get_candidate_attachments", **on_candidate)


def write_to_hris():
    day, employee = datetime(2027, 1, 4), lists["get_employees"][0].id
    absence_type = lists["get_absence_types"][0].id
    span = {"start_date": day, "end_date": day, "amount": 1}
    absence = write("create_absence", employee_id=employee, absence_type_id=absence_type, employee_note=None, **span)
    write_if_offered("delete_absence", absence_id=absence.id)
    write_if_offered("add_employee_document", employee_id=employee, category_id="contracts", document=FILE)
    write_if_offered("get_employee_form")
    write_if_offered("create_employee_with_form", properties={})


kombo.general.check_api_key()
kombo.general.get_integration_details(integration_id=integration)
kombo.general.get_tools(category=category)
for method in dir(api):
    if method.startswith("get_") and not method.endswith("_async") and method not in NOT_LISTS:
        try:
            lists[method] = read(method)
        except REFUSALS as refusal:
            if not refusal.data.error.code.startswith("INTEGRATION.MODEL_"):
                raise

if category == "ats":
    write_to_ats()
elif "get_absence_types" in lists:
    write_to_hris()
kombo.general.trigger_sync()
print(json.dumps({"lists": {method: len(rows) for method, rows in lists.items()}, "writes": writes}))
