name: Grade LR answers
description: Marks the answers that a pull request changes, and reports on each mistake's own line.
inputs:
  source:
    description: What pip installs as the grader. A path in the trusted checkout, or a pinned git URL.
    required: true
  exercises:
    description: The folder of exercises, in the trusted checkout.
    required: true
  submission:
    description: The checkout of the pull request, with its history. It is read as data only.
    required: true
  answers:
    description: The folder of answers within the repository.
    default: answers
  token:
    description: The token for the comment. Leave it empty for no comment.
    default: ${{ github.token }}
outputs:
  score:
    description: The points earned over all changed answers.
    value: ${{ steps.grade.outputs.score }}
  max-score:
    description: The points on offer.
    value: ${{ steps.grade.outputs.max-score }}
  status:
    description: correct, incorrect, unreadable, or none if no answer changed.
    value: ${{ steps.grade.outputs.status }}
  passed:
    description: Whether every changed answer reaches its pass mark.
    value: ${{ steps.grade.outputs.passed }}
runs:
  using: composite
  steps:
    - uses: actions/setup-python@5fda3b95a4ea91299a34e894583c3862153e4b97 # v7.0.0
      with:
        python-version: "3.12"
    - name: Install the grader
      shell: bash
      env:
        SOURCE: ${{ inputs.source }}
      run: |
        python -I -m venv "$RUNNER_TEMP/lr-grader"
        "$RUNNER_TEMP/lr-grader/bin/pip" install --quiet --disable-pip-version-check -- "${SOURCE:?Set the source input}"
    - name: Grade the changed answers
      id: grade
      shell: bash
      env:
        EXERCISES: ${{ inputs.exercises }}
        SUBMISSION: ${{ inputs.submission }}
        ANSWERS: ${{ inputs.answers }}
        GITHUB_TOKEN: ${{ inputs.token }}
      run: >-
        "$RUNNER_TEMP/lr-grader/bin/grader" pull-request "${SUBMISSION:?Set the submission input}"
        --exercises "${EXERCISES:?Set the exercises input}" --answers "$ANSWERS" --out "$RUNNER_TEMP/lr-grader-reports"
    - name: Upload the reports
      if: ${{ !cancelled() }}
      uses: actions/upload-artifact@bbbca2ddaa5d8feaa63e36b76fdaad77386f024f # v7.0.0
      with:
        name: lr-grader-reports
        path: ${{ runner.temp }}/lr-grader-reports
        if-no-files-found: ignore
